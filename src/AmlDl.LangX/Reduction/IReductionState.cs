namespace AmlDl.LangX.Reduction;

/// <summary>What the reducer asks of a state. Rules may know more of it, and change it.</summary>
internal interface IReductionState<TValue>
{
    /// <summary>The internal term that a token stands for now.</summary>
    Term<TValue> Resolve(in Token token);

    /// <summary>The token itself as a value, for the rules that take it unresolved.</summary>
    TValue Quote(in Token token);
}
