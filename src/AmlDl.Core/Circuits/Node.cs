namespace AmlDl.Core.Circuits;

/// <summary>What a pair of complementary constants means. The first constant says that the node holds.</summary>
internal abstract record Node;

/// <summary>The constant <paramref name="All"/> holds just when all the parts do. A disjunction is the dual.</summary>
internal sealed record Gate(int All, int[] Parts) : Node;

/// <summary>A constant, and the text that brought it into a gate, if any did.</summary>
internal readonly record struct Part(int Constant, IPlace? Place = null);

/// <summary>Where the text behind a constant or a duple stands.</summary>
internal interface IPlace
{
    SourceLocation Location { get; }

    /// <summary>Tells the uses of one piece of text apart; empty if it has only one.</summary>
    string Application { get; }
}
