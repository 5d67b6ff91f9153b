using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Solvers;

namespace Orchestrator.Optimization.Tree.Tickets;

/// <summary>Writes open nodes for another process of the same build, which has the same problem. Calls must not overlap.</summary>
internal interface INodeFormat<TNode>
{
    byte[] Write(IReadOnlyList<OpenNode<TNode>> nodes);

    /// <summary>Null if it is damaged.</summary>
    List<OpenNode<TNode>>? Read(byte[] body);
}

/// <summary>
/// Nodes as compressed JSON, with their decisions, cuts, columns and bases. Nodes have most of those in common, so whatever a kind declares as
/// shared is written once, as a numbered part, and is one object again when it is read.
/// </summary>
/// <param name="history">Its pseudo-costs travel with the nodes, if their keys are of the type given to <see cref="WithPseudoCosts"/>.</param>
internal sealed class NodeFormat<TNode>(PseudoCosts? history = null) : INodeFormat<TNode>
{
    private readonly JsonSerializerOptions options = NewOptions();
    private readonly JsonSerializerOptions plain = NewOptions();
    private readonly Dictionary<object, int> numbers = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<int, object> restored = [];
    private readonly List<byte[]> parts = [];
    private Func<byte[]> savePseudoCosts = () => [];
    private Action<byte[]> restorePseudoCosts = _ => { };

    /// <summary>Gives the nodes to write in place of those that are held. Each must still cover its plans.</summary>
    public Func<IReadOnlyList<OpenNode<TNode>>, IReadOnlyList<OpenNode<TNode>>> Prepare { get; init; } = nodes => nodes;

    /// <summary>Shares objects that are written as something else, which may hold shared objects in turn.</summary>
    public NodeFormat<TNode> Share<T, TSaved>(Func<T, TSaved> save, Func<TSaved, T> restore)
        where T : class =>
        ShareBytes(value => JsonSerializer.SerializeToUtf8Bytes(save(value), options), bytes => restore(JsonSerializer.Deserialize<TSaved>(bytes, options)!));

    /// <summary>Shares objects that are plain data.</summary>
    public NodeFormat<TNode> Share<T>()
        where T : class => ShareBytes(value => JsonSerializer.SerializeToUtf8Bytes(value, plain), bytes => JsonSerializer.Deserialize<T>(bytes, plain)!);

    /// <summary>Stands for the one object of its type that both processes have, such as the problem.</summary>
    public NodeFormat<TNode> Known<T>(T value)
        where T : class => ShareBytes<T>(_ => [], _ => value);

    /// <summary>Shares arrays, which are copied as they lie in memory.</summary>
    public NodeFormat<TNode> ShareArrays<T>()
        where T : unmanaged => ShareBytes(values => MemoryMarshal.AsBytes(values.AsSpan()).ToArray(), bytes => MemoryMarshal.Cast<byte, T>(bytes).ToArray());

    /// <summary>Shares the LPs that nodes start from.</summary>
    public NodeFormat<TNode> ShareStates<TRow, TColumn>() => ShareArrays<BasisStatus>().Share<MasterState<TRow, TColumn>, (TRow[], TColumn[], Basis?)>(
        state => (state.Rows, state.Columns, state.Basis), saved => new(saved.Item1, saved.Item2, saved.Item3));

    /// <summary>Writes every class of the assembly that derives from this one under its own name, so that a new one needs no mention.</summary>
    public NodeFormat<TNode> WithSubclassesOf<T>()
    {
        options.TypeInfoResolver = options.TypeInfoResolver!.WithAddedModifier(info =>
        {
            foreach (var type in info.Type == typeof(T) ? typeof(T).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(T)) && !type.IsAbstract) : [])
            {
                (info.PolymorphismOptions ??= new()).DerivedTypes.Add(new JsonDerivedType(type, type.Name));
            }
        });
        return this;
    }

    /// <summary>Spares the worker that gets the nodes the probes that this one has made.</summary>
    public NodeFormat<TNode> WithPseudoCosts<TKey>()
        where TKey : notnull
    {
        savePseudoCosts = () => JsonSerializer.SerializeToUtf8Bytes(history?.Export<TKey>() ?? [], plain);
        restorePseudoCosts = bytes => history?.Import(JsonSerializer.Deserialize<List<(TKey, bool, double, int)>>(bytes, plain)!);
        return this;
    }

    public byte[] Write(IReadOnlyList<OpenNode<TNode>> nodes)
    {
        try
        {
            var list = JsonSerializer.SerializeToUtf8Bytes(Prepare(nodes), options);
            parts.AddRange(savePseudoCosts(), list);
            using var body = new MemoryStream();
            using (var writer = new BinaryWriter(new BufferedStream(new ZLibStream(body, CompressionLevel.Fastest))))
            {
                writer.Write(parts.Count);
                foreach (var part in parts)
                {
                    writer.Write(part.Length);
                    writer.Write(part);
                }
            }

            return body.ToArray();
        }
        finally
        {
            Forget();
        }
    }

    public List<OpenNode<TNode>>? Read(byte[] body)
    {
        try
        {
            using var reader = new BinaryReader(new BufferedStream(new ZLibStream(new MemoryStream(body), CompressionMode.Decompress)));
            parts.AddRange(Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadBytes(reader.ReadInt32())));
            restorePseudoCosts(parts[^2]);
            return JsonSerializer.Deserialize<List<OpenNode<TNode>>>(parts[^1], options);
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or JsonException)
        {
            return null;
        }
        finally
        {
            Forget();
        }
    }

    private static JsonSerializerOptions NewOptions() => new()
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    private NodeFormat<TNode> ShareBytes<T>(Func<T, byte[]> save, Func<byte[], T> restore)
        where T : class
    {
        options.Converters.Add(new PartConverter<T>(this, save, restore));
        return this;
    }

    private void Forget()
    {
        numbers.Clear();
        restored.Clear();
        parts.Clear();
    }

    private sealed class PartConverter<T>(NodeFormat<TNode> format, Func<T, byte[]> save, Func<byte[], T> restore) : JsonConverter<T>
        where T : class
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var number = reader.GetInt32();
            if (!format.restored.TryGetValue(number, out var value))
            {
                format.restored[number] = value = restore(format.parts[number]);
            }

            return (T)value;
        }

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
        {
            if (!format.numbers.TryGetValue(value, out var number))
            {
                var part = save(value);
                format.numbers[value] = number = format.parts.Count;
                format.parts.Add(part);
            }

            writer.WriteNumberValue(number);
        }
    }
}
