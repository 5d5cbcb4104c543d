using System.Runtime.InteropServices;
using AmlDl.Tml.Syntax;

namespace AmlDl.Tml.Storage;

/// <summary>
/// Gives each value a 32-bit id. Nearly every integer in use is its own id, so counting costs no memory; other values
/// take ids from <see cref="int.MinValue"/> upwards, in the order in which they are met.
/// </summary>
internal sealed class ValueTable
{
    public const int LowestDirect = -(1 << 30);

    private readonly List<Value> interned = [];
    private readonly List<int> characters = [];
    private readonly Dictionary<string, int> symbolIds = new(StringComparer.Ordinal);
    private readonly Dictionary<long, int> integerIds = [];
    private readonly Dictionary<long, int> characterIds = [];

    /// <summary>The values that are not their own id.</summary>
    public IReadOnlyList<Value> Interned => interned;

    /// <summary>The ids of all characters so far.</summary>
    public IReadOnlyList<int> Characters => characters;

    /// <summary>The largest integer in the program's text and facts, or -1 if none is 0 or more.</summary>
    public long LargestMentioned { get; private set; } = -1;

    public Value this[int id] => IsDirect(id) ? Value.Integer(id) : interned[IndexOf(id)];

    public static bool IsDirect(int id) => id >= LowestDirect;

    /// <summary>The position in <see cref="Interned"/> of an id that is not direct.</summary>
    public static int IndexOf(int id) => id - int.MinValue;

    public static int IdAt(int index) => int.MinValue + index;

    /// <summary>
    /// Interns a value that the program or its input spells out, which makes it part of the universe.
    /// </summary>
    public int Mention(Value value)
    {
        if (value.Kind == ValueKind.Integer)
        {
            LargestMentioned = Math.Max(LargestMentioned, value.Number);
        }

        return IdOf(value);
    }

    public int IdOf(Value value) =>
        value is { Kind: ValueKind.Integer, Number: >= LowestDirect and <= int.MaxValue }
            ? (int)value.Number
            : Intern(value);

    public Value[] ValuesOf(ReadOnlySpan<int> ids) => Array.ConvertAll(ids.ToArray(), id => this[id]);

    private int Intern(Value value)
    {
        var numberIds = value.Kind == ValueKind.Integer ? integerIds : characterIds;
        ref var id = ref value.Text is { } text
            ? ref CollectionsMarshal.GetValueRefOrAddDefault(symbolIds, text, out var exists)
            : ref CollectionsMarshal.GetValueRefOrAddDefault(numberIds, value.Number, out exists);
        if (!exists)
        {
            id = IdAt(interned.Count);
            interned.Add(value);
            if (value.Kind == ValueKind.Character)
            {
                characters.Add(id);
            }
        }

        return id;
    }
}
