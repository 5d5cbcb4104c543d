namespace AmlDl;

/// <summary>How far a long job has come. Reports may arrive on any thread.</summary>
/// <param name="Stage">What is being done, in a few words.</param>
/// <param name="Done">Units of work finished in this stage.</param>
/// <param name="Total">Units of work in this stage, or 0 when that is not known.</param>
/// <param name="Detail">Figures worth showing beside the stage, or an empty string.</param>
public sealed record WorkProgress(string Stage, long Done, long Total, string Detail = "");
