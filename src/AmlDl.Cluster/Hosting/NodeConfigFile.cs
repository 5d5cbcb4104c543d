using System.Globalization;
using System.Text.RegularExpressions;
using Akka.Configuration;
using AmlDl.Cluster.Storage;
using AmlDl.Core.Text;

namespace AmlDl.Cluster.Hosting;

/// <summary>
/// Reads a node's settings from HOCON. Each key is named as its flag is, and paths start at the file's folder.
/// </summary>
internal sealed partial class NodeConfigFile
{
    private const string Block = "amldl";

    private static readonly string[] Keys =
    [
        "host", "port", "bind", "join", "store", "threads", "tls-cert", "tls-key", "tls-ca", "insecure", "keep-jobs",
        "max-job-bytes", "http", "max-stall",
    ];

    private readonly SourceText source;
    private readonly Config block;

    private NodeConfigFile(SourceText source)
    {
        this.source = source;
        var whole = Parse(source);
        var stranger = whole.AsEnumerable()
            .Select(entry => entry.Key)
            .FirstOrDefault(key => key is not (Block or "akka"));
        if (stranger is not null || !whole.HasPath(Block) || !whole.GetValue(Block).IsObject())
        {
            throw Refusal(
                stranger ?? Block,
                $"found {(stranger is null ? "no settings" : $"'{stranger}'")}, wanted a block {Block} {{ ... }}");
        }

        block = whole.GetConfig(Block);
        if (block.AsEnumerable().Select(entry => entry.Key).Except(Keys).FirstOrDefault() is { } unknown)
        {
            throw Refusal(unknown, $"unknown setting '{unknown}'{Spelling.Suggestion(unknown, Keys)}");
        }
    }

    /// <exception cref="InputException">
    /// The file is missing or is not HOCON, or a setting is unknown or bad.
    /// </exception>
    public static NodeSettings Read(string path) =>
        new NodeConfigFile(SourceText.Load(path, Limits.Default)).ToSettings();

    private static Config Parse(SourceText source)
    {
        try
        {
            CheckBrackets(source);
            return ConfigurationFactory.ParseString(source.Text);
        }
        catch (Exception failure) when (failure is not AmlException)
        {
            throw new InputException($"cannot read it as HOCON: {failure.Message}", new SourceLocation(source.Name));
        }
    }

    /// <summary>Akka's parser takes a file that is cut short for a whole one, and has no bound on its depth.</summary>
    private static void CheckBrackets(SourceText source)
    {
        const int MostDepth = 50;
        var open = new Stack<int>();
        foreach (Match token in StringsCommentsAndBrackets().Matches(source.Text))
        {
            if (token.Value is "{" or "[")
            {
                open.Push(token.Index);
            }

            if (open.Count > MostDepth || (token.Value is "}" or "]" && !open.TryPop(out _)))
            {
                throw new InputException($"found a '{token.Value}' too many", source.Locate(token.Index));
            }
        }

        if (open.TryPeek(out var unclosed))
        {
            throw new InputException($"this '{source.Text[unclosed]}' is never closed", source.Locate(unclosed));
        }
    }

    [GeneratedRegex("""
        "(\\.|[^"\\\n])*"|(#|//).*|[][{}]
        """)]
    private static partial Regex StringsCommentsAndBrackets();

    private NodeSettings ToSettings()
    {
        var usual = new NodeSettings();
        return new NodeSettings
        {
            Host = Value("host", "a name or an address", Host) ?? usual.Host,
            Port = (int?)Whole("port", 0, ushort.MaxValue) ?? usual.Port,
            Bind = Value("bind", "an address", Host),
            Join = Value("join", "a list such as [\"node1:2552\"]", Endpoints) ?? [],
            Store = Value("store", "a file or a connection string", StoreAddress) ?? usual.Store,
            Threads = (int?)Whole("threads", 1, int.MaxValue) ?? usual.Threads,
            Security = new ClusterSecurity
            {
                Certificate = Value("tls-cert", "a file", FilePath),
                Key = Value("tls-key", "a file", FilePath),
                Authority = Value("tls-ca", "a file", FilePath),
                Insecure = Value("insecure", "on or off", key => block.GetBoolean(key)),
            },
            KeepJobs = Value<TimeSpan?>("keep-jobs", "a time such as 12h or 7d", key => Duration(key))
                ?? usual.KeepJobs,
            MaxJobBytes = Value("max-job-bytes", "a size such as 8GiB", key => block.GetByteSize(key))
                ?? usual.MaxJobBytes,
            Http = Value("http", "a port, or \"ADDRESS:PORT\"", key => NodeSettings.HttpAt(Text(key))),
            MaxStall = Value<TimeSpan?>("max-stall", "a time such as 90s", key => Duration(key)) ?? usual.MaxStall,
            Overrides = source.Text,
        };
    }

    private string Text(string key) =>
        block.GetString(key) is { Length: > 0 } text ? text : throw new FormatException();

    private string Host(string key) => new Endpoint(Text(key), 0).Host;

    private string FilePath(string key) => Path.Combine(Path.GetDirectoryName(source.Name) ?? "", Text(key));

    private string StoreAddress(string key) => Database.IsServer(Text(key)) ? Text(key) : FilePath(key);

    private Endpoint[] Endpoints(string key) =>
        [.. (block.GetValue(key).IsString() ? [Text(key)] : block.GetStringList(key)).Select(Endpoint.Parse)];

    // HOCON takes a bare number for milliseconds, which would delete results as soon as they are made.
    private TimeSpan Duration(string key) =>
        char.IsLetter(Text(key)[^1])
        && block.GetTimeSpan(key, allowInfinite: false) is { TotalDays: > 0 and <= 36500 } time
            ? time
            : throw new FormatException();

    private long? Whole(string name, long least, long most) => Value<long?>(
        name,
        $"a whole number from {least} to {Phrase.Number(most)}",
        key => long.Parse(Text(key), CultureInfo.InvariantCulture) is var number && number >= least && number <= most
            ? number
            : throw new FormatException());

    private T? Value<T>(string key, string wanted, Func<string, T> read)
    {
        try
        {
            return block.HasPath(key) ? read(key) : default;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // Akka has no one exception for a value of the wrong kind.
            throw Refusal(key, $"found a bad value of '{key}', wanted {wanted}");
        }
    }

    /// <summary>Akka's parser keeps no positions, so this points at the first line that starts with the key.</summary>
    private InputException Refusal(string key, string message)
    {
        var offset = 0;
        foreach (var line in source.Text.Split('\n'))
        {
            if (line.TrimStart().StartsWith(key, StringComparison.Ordinal))
            {
                // The line of a store may hold a password.
                var place = source.Locate(offset + line.Length - line.TrimStart().Length);
                var isSecret = line.Contains("password", StringComparison.OrdinalIgnoreCase);
                return new InputException(message, isSecret ? place with { LineText = null } : place);
            }

            offset += line.Length + 1;
        }

        return new InputException(message, new SourceLocation(source.Name));
    }
}
