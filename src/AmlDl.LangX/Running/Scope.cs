using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using AmlDl.LangX.Syntax;

namespace AmlDl.LangX.Running;

/// <summary>
/// The variables that a piece of code sees. A scope never changes, so a closure copies its variables by keeping one,
/// and a block ends by going back to one. The newest few are a chain, which makes binding a parameter one small
/// allocation; the rest are in a dictionary, which keeps look-ups quick however many there are.
/// </summary>
internal sealed class Scope
{
    private const int LongestChain = 16;
    private const int LongestCapturedChain = 4;

    private readonly ImmutableDictionary<Word, StrongBox<ScriptValue>> settled;
    private readonly Scope? older;
    private readonly Word? name;
    private readonly ScriptValue value;
    private readonly int chainLength;

    private Scope(ImmutableDictionary<Word, StrongBox<ScriptValue>> settled)
    {
        this.settled = settled;
    }

    private Scope(Scope older, Word name, ScriptValue value)
    {
        settled = older.settled;
        chainLength = older.chainLength + 1;
        this.older = older;
        this.name = name;
        this.value = value;
    }

    public static Scope Empty { get; } = new(ImmutableDictionary<Word, StrongBox<ScriptValue>>.Empty);

    public IEnumerable<string> Names => Settle().settled.Keys.Select(word => word.Text);

    public Scope With(Word name, ScriptValue value) => new(chainLength < LongestChain ? this : Settle(), name, value);

    /// <summary>The same variables, with room in the chain for those that each call will add.</summary>
    public Scope ForClosure() => chainLength <= LongestCapturedChain ? this : Settle();

    public bool TryFind(Word wanted, out ScriptValue found)
    {
        for (var link = this; link.older is not null; link = link.older)
        {
            if (link.name == wanted)
            {
                found = link.value;
                return true;
            }
        }

        found = settled.TryGetValue(wanted, out var box) ? box.Value : default;
        return box is not null;
    }

    private Scope Settle()
    {
        var all = settled.ToBuilder();
        AddChainTo(all);
        return new Scope(all.ToImmutable());
    }

    private void AddChainTo(ImmutableDictionary<Word, StrongBox<ScriptValue>>.Builder all)
    {
        if (older is not null)
        {
            older.AddChainTo(all);
            all[name!] = new StrongBox<ScriptValue>(value);
        }
    }
}
