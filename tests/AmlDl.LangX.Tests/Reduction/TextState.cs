using AmlDl.LangX.Reduction;

namespace AmlDl.LangX.Tests.Reduction;

/// <summary>A state for terms whose values are strings. It keeps a log that rules may write.</summary>
internal sealed class TextState(Func<string, TextState, TermKind> kindOf) : IReductionState<string>
{
    public List<string> Log { get; } = [];

    public Term<string> Resolve(in Token token) =>
        new(kindOf(token.Symbol.Text, this), token.Symbol.Priority, token.Position, token.Symbol.Text);

    public string Quote(in Token token) => token.Symbol.Text;
}
