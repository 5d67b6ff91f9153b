using System.Text;
using Orchestrator.Contracts;
using Orchestrator.Formats;
using Orchestrator.Problems.Tests.Sheets;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Tests.Basics;

public sealed class ReadingTests
{
    private const string Day = """
        { "problem": { "kind": "routing", UNIT "travel": { "metric": "euclidean" }, "depots": [{ "id": "hub", "x": 0, "y": 0 }],
          "vehicleTypes": [{ "id": "van", "depot": "hub", "capacity": 5 }], "customers": [{ "id": "a", "x": 3, "y": 4 }] } }
        """;

    [Theory]
    [InlineData("capacty", "capacity")]
    [InlineData("dpeot", "depot")]
    [InlineData("max_ride_time", "maxRideTime")]
    [InlineData("maxRide", "maxRideTime")]
    [InlineData("maxDuraton", "maxDuration")]
    [InlineData("maxDistance", null)]
    [InlineData("breaks", null)]
    [InlineData("endDepot", null)]
    [InlineData("durationCost", null)]
    [InlineData("max", null)]
    [InlineData("z", null)]
    public void Only_a_likely_misspelling_gets_a_suggestion(string wrong, string? meant) => Assert.Equal(
        meant is null ? "Correct or remove it." : $"Did you mean '{meant}'?",
        Spelling.Suggest(wrong, ["x", "depot", "capacity", "maxRideTime", "maxDuration", "distanceCost"]));

    [Fact]
    public void The_unit_of_time_comes_from_the_request_or_the_flag_and_they_must_agree()
    {
        static ReadRequest Read(string unit, double? flag) =>
            RequestFile.Read("a.json", Encoding.UTF8.GetBytes(Day.Replace("UNIT", unit)), new ImportOptions { SecondsPerTimeUnit = flag }, Book.Reader);

        Assert.Null(Read("", null).Routing().TimeUnit);
        Assert.Equal(TimeUnit.Hours, Read("", 3600).Routing().TimeUnit);
        Assert.Equal(60, Read("\"timeUnit\": \"minutes\",", null).SecondsPerTimeUnit);
        Assert.Contains("--time-unit names another unit", Read("\"timeUnit\": \"minutes\",", 1).Faults());
    }

    [Fact]
    public void Sheets_state_the_unit_of_time_whenever_it_is_known()
    {
        Assert.Null(Book.Csv().Routing().TimeUnit);
        Assert.Equal(TimeUnit.Seconds, Book.Csv(("settings", "timeUnit,seconds")).Routing().TimeUnit);
        Assert.Equal(TimeUnit.Minutes, Book.Csv(("customers", "id,x,y,window\na,1,1,08:00-09:00")).Routing().TimeUnit);
    }

    [Fact]
    public void Notes_join_the_issues_of_the_result_once()
    {
        var read = Book.Csv(("customers", "id,x,y,city\na,1,1,Ulm"));

        var result = read.Annotate(read.Annotate(new SolveResult { Id = "a", Status = SolveStatus.Optimal }));

        Assert.Single(result.Issues, issue => issue.Message.Contains("do not change it: 'city'", StringComparison.Ordinal));
    }

    [Fact]
    public void Long_rows_of_a_matrix_keep_their_values_and_their_faults()
    {
        const int Size = 40;
        static ReadRequest Read(string odd)
        {
            var rows = Enumerable.Range(0, Size).Select(from => Enumerable.Range(0, Size).Select(to => (from, to) == (3, 5) ? odd : $"{from * to}.5"));
            var ids = string.Join(',', Enumerable.Range(2, Size - 2));
            var matrix = $"\"ids\": [\"hub\", \"a\", {ids}], \"Distance\": [{string.Join(",\n", rows.Select(row => $"[{string.Join(',', row)}]"))}]";
            return Book.Reader.Read(Encoding.UTF8.GetBytes("\uFEFF" + Day.Replace("UNIT", "").Replace("\"metric\": \"euclidean\"", matrix)));
        }

        var distance = Read("null").Routing().Travel.Distance!;

        Assert.Equal((Size, null, 12.5, 1521.5), (distance[3].Count, distance[3][5], distance[3][4], distance[^1][^1]));
        Assert.Equal("problem.travel.distance[3][5]", Assert.Single(Read("\"far\"").Issues).Path);
        Assert.Equal("problem.travel.distance[3][5]", Assert.Single(Read("1e999").Issues).Path);
        Assert.Contains("not valid JSON at line 4", Read("?").Faults());
    }
}
