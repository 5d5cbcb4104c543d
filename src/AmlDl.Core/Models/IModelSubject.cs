using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Models;

/// <summary>The embedding that a model is built for, which need not be in this process.</summary>
internal interface IModelSubject
{
    /// <summary>They need names only if there is a model to continue from.</summary>
    ConstantTable Constants { get; }

    int ConstantCount { get; }

    int NegativeCount { get; }

    /// <inheritdoc cref="Satisfaction.Respecting"/>
    SetList Respecting(SetList atoms);

    /// <summary>The number of negative duples that no atom separates.</summary>
    int CountUnseparated(SetList atoms);

    /// <summary>Rounds for the negative duples; with <paramref name="mended"/>, for those that it leaves.</summary>
    IRounds CreateRounds(SetList? mended);
}
