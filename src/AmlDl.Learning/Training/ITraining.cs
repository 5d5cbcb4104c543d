namespace AmlDl.Learning.Training;

/// <summary>The state of training between rounds. A round is a number of items, which travel as bytes.</summary>
internal interface ITraining
{
    int ItemCount { get; }

    int MostRounds { get; }

    /// <summary>The figures of each round that is finished.</summary>
    IReadOnlyList<RoundSummary> Curve { get; }

    /// <summary>Why no more rounds are wanted; null while they are.</summary>
    StopReason? Stopped { get; }

    /// <summary>An item of the coming round. Several threads may ask at once.</summary>
    byte[] Item(int index);

    /// <summary>Ends the round with the result of each item, in the order of the items.</summary>
    void Complete(IReadOnlyList<byte[]> results);

    /// <summary>The model of the best round so far.</summary>
    Classifier ToClassifier();
}
