using System.Runtime.CompilerServices;
using AmlDl.Core.Text;

namespace AmlDl.Language.Syntax;

/// <summary>The text being parsed, and how deeply the parser is nested in it.</summary>
internal sealed class ParseContext(SourceText source, Limits limits)
{
    public SourceText Source => source;

    public Limits Limits => limits;

    public int Depth { get; set; }

    public InputException Error(string message, int offset) => new(message, source.Locate(offset));

    public void Enter(int offset)
    {
        if (++Depth > limits.MaxDepth)
        {
            throw LimitException.Passed("levels of nesting", limits.MaxDepth, "--max-depth", source.Locate(offset));
        }

        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new LimitException("the nesting is deeper than the stack can hold", source.Locate(offset));
        }
    }

    public void Leave() => Depth--;
}
