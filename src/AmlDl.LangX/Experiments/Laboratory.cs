using AmlDl.LangX.Running;

namespace AmlDl.LangX.Experiments;

/// <summary>What the experiment primitives of one run share.</summary>
/// <param name="Settings">The engine, seed, threads and limits of the run.</param>
/// <param name="Output">Where the script prints.</param>
/// <param name="Folder">The script's folder.</param>
/// <param name="Cancellation">Stops the run.</param>
internal sealed record Laboratory(
    ScriptRunner Settings, TextWriter Output, string Folder, CancellationToken Cancellation)
{
    private readonly HashSet<string> warned = [];

    /// <summary>Passes on the warnings that are new, since each trial of a sweep would repeat them.</summary>
    public void Warn(params IEnumerable<Diagnostic> warnings)
    {
        foreach (var warning in warnings.Where(warning => warned.Add(warning.ToString())))
        {
            Settings.Warn?.Invoke(warning);
        }
    }

    /// <summary>
    /// A path starts where it was written: in the script's folder, or for <c>--set</c> in the working one.
    /// </summary>
    public string PathOf(ScriptValue value)
    {
        var path = value.AsText();
        if (path.Length == 0 || path.Contains('\0'))
        {
            throw value.Unwanted("a path");
        }

        var wasSet = Settings.Parameters.Values.Any(set => set == path || ScriptParameters.Items(set).Contains(path));
        return wasSet ? path : Path.Combine(Folder, path);
    }

    /// <summary>Runs a job on the engine, after sending out what the script has printed.</summary>
    public T Run<T>(Func<Engine, T> job)
    {
        Output.Flush();
        var result = job(Settings.Engine);

        // Interrupted training gives what it has, which must not become a row beside the finished ones.
        Cancellation.ThrowIfCancellationRequested();
        return result;
    }
}
