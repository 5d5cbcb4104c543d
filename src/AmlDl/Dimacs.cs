using System.Globalization;
using AmlDl.Core;
using AmlDl.Core.Files;
using AmlDl.Core.Solving;

namespace AmlDl;

/// <summary>Solves formulas in the DIMACS CNF format.</summary>
public static class Dimacs
{
    /// <summary>Reads a file and solves it. The picks are the numbers of the variables that are true.</summary>
    /// <param name="path">The file, which may be gzipped.</param>
    /// <param name="time">The time after which to give up, with <see cref="SolveStatus.OutOfTime"/>.</param>
    /// <param name="options">Gives the limits, and takes the warnings.</param>
    /// <param name="progress">Gets the progress of a long search.</param>
    /// <param name="cancellation">Ends the call with an exception.</param>
    /// <exception cref="InputException">The file cannot be read, or has errors.</exception>
    /// <exception cref="LimitException">It passes a limit.</exception>
    public static SolveResult Solve(
        string path,
        TimeSpan? time = null,
        LoadOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var answer = Solve(new InputFile(path), time, options ?? new LoadOptions(), progress, cancellation);
        return answer.Values is { } values
            ? new SolveResult(SolveStatus.Solved, [.. TrueIn(values)])
            : new SolveResult(answer.Verdict == Verdict.None ? SolveStatus.Impossible : SolveStatus.OutOfTime);
    }

    internal static CnfAnswer Solve(
        InputFile file,
        TimeSpan? time,
        LoadOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        using var stop = Deadline.After(time, cancellation);
        try
        {
            var answer = DimacsReader.Read(file, options.Limits, options.Warn, stop.Token).Solve(progress, stop.Token);
            cancellation.ThrowIfCancellationRequested();
            return answer;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return new CnfAnswer(Verdict.OutOfBudget, null, 0);
        }
    }

    private static IEnumerable<string> TrueIn(bool[] values) => Enumerable.Range(1, values.Length)
        .Where(variable => values[variable - 1])
        .Select(variable => variable.ToString(CultureInfo.InvariantCulture));
}
