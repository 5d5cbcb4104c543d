using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.Json;
using AmlDl.Cli.Solving;
using AmlDl.Core.Documents;
using AmlDl.Core.Files;
using AmlDl.Core.Text;

namespace AmlDl.Cli.Frame;

/// <summary>One run of a command: its flags as checked values, its streams and its interruption.</summary>
internal sealed class Invocation(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
{
    private int refusedWarnings;

    public Terminal Terminal => terminal;

    public TextWriter Output => terminal.Output;

    /// <summary>Set by Ctrl-C.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>
    /// The exit code if the output pipe closes. A command sets it as soon as it knows that the answer is no.
    /// </summary>
    public ExitCode Answer { get; set; } = ExitCode.Yes;

    /// <summary>The searches of the program that is run, for the closing summary.</summary>
    public SearchReport? Searches { get; set; }

    /// <summary>Whether <c>--strict</c> has met a warning.</summary>
    public bool HasRefusedWarnings => refusedWarnings > 0;

    public bool Json => Has(Flags.Json);

    public bool Quiet => Has(Flags.Quiet);

    public long Seed => Whole(Flags.Seed, long.MinValue, long.MaxValue) ?? 0;

    /// <summary>The threads asked for, or 0 for every core.</summary>
    public int Threads => Count(Flags.Threads, least: 1) ?? 0;

    public int? Rounds => Count(Flags.Rounds, least: 1);

    public int Explain => CountOrAll(Flags.Explain) ?? new CheckOptions().Explain;

    public TimeSpan? Time => Seconds(Flags.Time);

    public Limits Limits => new()
    {
        MaxConstants = Count(Flags.MaxConstants) ?? Limits.Default.MaxConstants,
        MaxDuples = Count(Flags.MaxDuples) ?? Limits.Default.MaxDuples,
        MaxMembers = Count(Flags.MaxMembers) ?? Limits.Default.MaxMembers,
        MaxDepth = Count(Flags.MaxDepth) ?? Limits.Default.MaxDepth,
        MaxScriptDepth = Count(Flags.MaxDepth) ?? Limits.Default.MaxScriptDepth,
        MaxSteps = Whole(Flags.MaxSteps, 0, long.MaxValue) ?? Limits.Default.MaxSteps,
        MaxAtoms = Count(Flags.MaxAtoms) ?? Limits.Default.MaxAtoms,
        MaxFacts = Count(Flags.MaxFacts) ?? Limits.Default.MaxFacts,
        MaxSourceBytes = Count(Flags.MaxSourceBytes) ?? Limits.Default.MaxSourceBytes,
    };

    /// <summary>The values of <c>--set</c>. A later one replaces an earlier one of the same name.</summary>
    public IReadOnlyDictionary<string, string> Parameters
    {
        get
        {
            var parameters = new Dictionary<string, string>();
            foreach (var setting in Texts(Flags.Set))
            {
                var equals = setting.IndexOf('=', StringComparison.Ordinal);
                var name = equals > 0 ? setting[..equals].Trim() : throw BadValue(Flags.Set, setting, "NAME=VALUE");
                parameters[name] = setting[(equals + 1)..];
            }

            return parameters;
        }
    }

    /// <summary>The path of <c>-o</c>, which is tried now so that no long job ends in a missing folder.</summary>
    public string? OutputPath
    {
        get
        {
            var path = Text(Flags.Output);
            if (path is not (null or "-"))
            {
                AtomicFile.CheckWritable(path);
            }

            return path;
        }
    }

    /// <summary>The same, for a command that makes something else of a file, and so must not replace that.</summary>
    public string? OutputPathBeside(InputFile input) => OutputPath switch
    {
        { } path and not "-" when input.Path is [_, ..] && Path.GetFullPath(path) == Path.GetFullPath(input.Path) =>
            throw BadValue(Flags.Output, path, "another file than the input"),
        var path => path,
    };

    public static InputException BadValue(Option option, string found, string wanted) =>
        new($"found {option.Name} '{found}', wanted {wanted}");

    /// <summary>Whether the user gave the flag.</summary>
    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    public string? Text(Option option) => Texts(option) is [.., var last] ? last : null;

    public IReadOnlyList<string> Texts(Option option) => Values(parsed.GetResult(option));

    public string Text(Argument argument) => Texts(argument)[0];

    public IReadOnlyList<string> Texts(Argument argument) => Values(parsed.GetResult(argument));

    public int? Count(Option option, int least = 0, int most = int.MaxValue) => (int?)Whole(option, least, most);

    public int? CountOrAll(Option option) => Text(option) == "all" ? int.MaxValue : Count(option);

    public long? Whole(Option option, long least, long most)
    {
        if (Text(option) is not { } text)
        {
            return null;
        }

        var digits = text.Replace("_", "", StringComparison.Ordinal);
        var style = NumberStyles.Integer | NumberStyles.AllowExponent;
        var isWhole = long.TryParse(digits, style, CultureInfo.InvariantCulture, out var value);
        return isWhole && value >= least && value <= most
            ? value
            : throw BadValue(option, text, least == long.MinValue
                ? "a whole number"
                : $"a whole number from {Phrase.Number(least)} to {Phrase.Number(most)}");
    }

    public TimeSpan? Seconds(Option option)
    {
        const double Longest = 1e9;
        if (Text(option) is not { } text)
        {
            return null;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds) && seconds > 0
            ? TimeSpan.FromSeconds(Math.Min(seconds, Longest))
            : throw BadValue(option, text, "a number of seconds above 0");
    }

    /// <summary>
    /// The flag's value, which must be one of <paramref name="words"/>; the first if it is not given.
    /// </summary>
    public string Word(Option option, params string[] words) =>
        Text(option) is not { } text ? words[0]
        : Array.IndexOf(words, text) >= 0 ? text
        : throw BadValue(option, text, $"one of {string.Join(", ", words)}");

    /// <summary>The file at a path, or standard input for <c>-</c>.</summary>
    public InputFile Input(string path) =>
        path == "-" ? new InputFile("<stdin>", terminal.OpenInput())
        : path.StartsWith("/dev/", StringComparison.Ordinal) && Path.GetExtension(path).Length == 0
            ? new InputFile(path, new InputFile(path).Open())
            : new InputFile(path);

    /// <summary>Writes a file whole or not at all; or standard output, for <c>-</c>.</summary>
    public void Save(string path, Action<Stream> write)
    {
        StopIfWarned();
        if (path == "-")
        {
            Output.Flush();
            write(terminal.OutputStream);
        }
        else
        {
            AtomicFile.Write(path, write);
        }
    }

    /// <summary>Writes the result as one JSON object.</summary>
    public void WriteJson(Action<Utf8JsonWriter> writeFields) =>
        Save("-", stream => JsonOutput.Write(stream, writeFields));

    public void Warn(Diagnostic warning)
    {
        var isRefused = Has(Flags.Strict);
        if (isRefused)
        {
            Interlocked.Increment(ref refusedWarnings);
        }

        if (isRefused || !Quiet)
        {
            terminal.Report(warning);
        }
    }

    /// <summary>
    /// Ends a strict command that has had a warning. It is called between stages and not at the warning itself, so that
    /// the user sees all that one stage has to say.
    /// </summary>
    public void StopIfWarned()
    {
        if (HasRefusedWarnings)
        {
            throw new InputException($"found {Phrase.Count(refusedWarnings, "warning")}, and --strict allows none");
        }
    }

    public void Warn(IEnumerable<Diagnostic> warnings)
    {
        foreach (var warning in warnings)
        {
            Warn(warning);
        }
    }

    /// <summary>Refuses flags that would have no effect. <paramref name="situation"/> ends the message.</summary>
    public void Refuse(string situation, params Option[] options)
    {
        if (Array.Find(options, Has) is { } given)
        {
            throw new InputException($"{given.Name} does not apply {situation}");
        }
    }

    /// <summary>Runs <paramref name="work"/>, and shows its progress on standard error if it takes long.</summary>
    public T WithProgress<T>(Func<IProgress<WorkProgress>?, T> work)
    {
        StopIfWarned();
        using var display = Quiet ? null : new ProgressDisplay(terminal);
        return work(display);
    }

    private static List<string> Values(SymbolResult? result)
    {
        var values = new List<string>();
        foreach (var token in result?.Tokens ?? [])
        {
            values.Add(token.Value);
        }

        return values;
    }
}
