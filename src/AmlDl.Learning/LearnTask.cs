namespace AmlDl;

/// <summary>What a model predicts.</summary>
public enum LearnTask
{
    /// <summary>One of the labels of the target.</summary>
    Classification,

    /// <summary>A number.</summary>
    Regression,
}
