using System.Text;
using System.Text.Json;

namespace Orchestrator.Service.Tests.Harness;

internal static class Requests
{
    /// <summary>Vans that carry 10, at a depot at the origin.</summary>
    public const string Fleet = """
        { "problem": { "kind": "routing", "travel": { "metric": "euclidean" }, "depots": [{ "id": "hub", "x": 0, "y": 0 }],
          "vehicleTypes": [{ "id": "van", "capacity": 10, "depot": "hub" }] } }
        """;

    /// <summary>One supplier at this distance, visited on the cycle's only day: the best plan costs twice the distance.</summary>
    public static string OneSupplier(string? id, int distance = 5, object? options = null, string supplier = "a") => JsonSerializer.Serialize(new
    {
        id,
        problem = new
        {
            kind = "cyclic-inventory",
            days = 1,
            travel = new { metric = "euclidean" },
            plant = new { id = "plant", x = 0, y = 0 },
            vehicles = new { count = 1, capacity = 100 },
            suppliers = new[] { new { id = supplier, x = distance, y = 0, dailyQuantity = 5 } },
        },
        options,
    });

    /// <summary>A routing request of about this size, nearly all of which is two matrices of four-digit numbers.</summary>
    public static byte[] Matrices(string id, int megabytes)
    {
        var places = (int)Math.Sqrt((megabytes << 20) / 10.05);
        var names = Enumerable.Range(0, places).Select(place => $"p{place}").ToList();
        using var json = new MemoryStream();
        void Write(string text) => json.Write(Encoding.UTF8.GetBytes(text));

        Write($$"""{"id":"{{id}}","problem":{"kind":"routing","depots":[{"id":"p0"}],"vehicleTypes":[{"id":"van","capacity":9,"depot":"p0"}],""");
        Write($"\"customers\":{JsonSerializer.Serialize(names.Skip(1).Select(name => new { id = name, demand = 1 }))},");
        Write($"\"travel\":{{\"ids\":{JsonSerializer.Serialize(names)}");
        foreach (var matrix in (string[])["distance", "duration"])
        {
            Write($",\"{matrix}\":[");
            for (var from = 0; from < places; from++)
            {
                Write($"{(from > 0 ? "," : "")}[{string.Join(',', Enumerable.Range(0, places).Select(to => to == from ? 0 : 1000 + Math.Abs(to - from)))}]");
            }

            Write("]");
        }

        Write("}}}");
        return json.ToArray();
    }

    /// <summary>A seeded three-day cycle, with vehicles enough for daily visits.</summary>
    public static string Cyclic(string id, int suppliers, int seed, object? options = null)
    {
        var random = new Random(seed);
        return JsonSerializer.Serialize(new
        {
            id,
            problem = new
            {
                kind = "cyclic-inventory",
                days = 3,
                travel = new { metric = "euclidean", rounding = "nearest" },
                plant = new { id = "plant", x = 50, y = 50 },
                vehicles = new { count = 1 + (suppliers / 10), capacity = 400 },
                suppliers = Enumerable.Range(1, suppliers)
                    .Select(number =>
                        new
                        {
                            id = $"s{number}",
                            x = random.Next(100),
                            y = random.Next(100),
                            dailyQuantity = random.Next(5, 40),
                            holdingCost = random.Next(10, 50) / 100.0,
                        })
                    .ToList(),
            },
            options,
        });
    }

    /// <summary>Seeded customers around one depot, for vans that carry about twenty orders.</summary>
    public static string Routing(string id, int customers, object options)
    {
        var random = new Random(1);
        var problem = new
        {
            kind = "routing",
            travel = new { metric = "euclidean" },
            depots = new[] { new { id = "hub", x = 500, y = 500 } },
            vehicleTypes = new[] { new { id = "van", capacity = 100, depot = "hub" } },
            customers = Enumerable.Range(1, customers).Select(number => new { id = number, x = random.Next(1_000), y = random.Next(1_000), demand = 5 }),
        };
        return JsonSerializer.Serialize(new { id, problem, options });
    }

    /// <summary>
    /// A market split model (Cornuéjols and Dawande, 1999), with the solution of cost 0 that was planted in it. Each row makes it many times harder.
    /// </summary>
    public static (string Request, Dictionary<string, int> Planted) MarketSplit(string id, int rows, object options)
    {
        var random = new Random(1);
        var planted = Enumerable.Range(0, 7 * rows).ToDictionary(column => $"x{column}", _ => random.Next(2));
        var constraints = Enumerable.Range(0, rows).Select(row =>
        {
            var terms = planted.Keys.ToDictionary(name => name, _ => random.Next(100));
            var total = terms.Sum(term => term.Value * planted[term.Key]);
            (terms[$"over{row}"], terms[$"under{row}"]) = (-1, 1);
            return new { name = $"r{row}", terms, lower = total, upper = total };
        });
        var misses = Enumerable.Range(0, rows).SelectMany(row => (string[])[$"over{row}", $"under{row}"]);
        var variables = planted.Keys.Select(name => new { name, type = "binary", objective = 0 })
            .Concat(misses.Select(name => new { name, type = "continuous", objective = 1 }));
        return (JsonSerializer.Serialize(new { id, problem = new { kind = "milp", variables, constraints }, options }), planted);
    }
}
