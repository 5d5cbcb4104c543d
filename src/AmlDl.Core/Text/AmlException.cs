namespace AmlDl;

/// <summary>A failure that the user can mend. Its message is fit to show as it is.</summary>
public abstract class AmlException : Exception
{
    private protected AmlException(IReadOnlyList<Diagnostic> diagnostics, Exception? cause = null)
        : base(string.Join('\n', diagnostics), cause)
    {
        Diagnostics = diagnostics;
    }

    /// <summary>What went wrong: one entry or more, in the order of the input.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>A failure of the same kind with other diagnostics.</summary>
    internal AmlException With(IReadOnlyList<Diagnostic> diagnostics) => this switch
    {
        LimitException => new LimitException(diagnostics),
        UnavailableException => new UnavailableException(diagnostics),
        _ => new InputException(diagnostics),
    };
}

/// <summary>The input cannot be read or is not valid. The command exits with code 2.</summary>
public sealed class InputException : AmlException
{
    internal InputException(IReadOnlyList<Diagnostic> diagnostics)
        : base(diagnostics)
    {
    }

    internal InputException(string message, SourceLocation? location = null, Exception? cause = null)
        : base([Diagnostic.Error(message, location)], cause)
    {
    }
}

/// <summary>The job passed one of its <see cref="Limits"/>. The command exits with code 3.</summary>
public sealed class LimitException : AmlException
{
    internal LimitException(IReadOnlyList<Diagnostic> diagnostics)
        : base(diagnostics)
    {
    }

    internal LimitException(string message, SourceLocation? location = null)
        : base([Diagnostic.Error(message, location)])
    {
    }

    /// <summary>
    /// Says that there are more than <paramref name="limit"/> of something, and which flag allows more.
    /// </summary>
    internal static LimitException Passed(string things, long limit, string flag, SourceLocation? location = null) =>
        new($"more than the limit of {Core.Text.Phrase.Number(limit)} {things}; raise it with {flag}", location);

    /// <summary>The same failure at <paramref name="location"/>, unless it has a place already.</summary>
    internal LimitException At(SourceLocation location) =>
        Diagnostics[0].Location is null ? new LimitException(Diagnostics[0].Message, location) : this;
}

/// <summary>A file could not be written, or the cluster could not be reached. The command exits with code 4.</summary>
public sealed class UnavailableException : AmlException
{
    internal UnavailableException(IReadOnlyList<Diagnostic> diagnostics)
        : base(diagnostics)
    {
    }

    internal UnavailableException(string message, SourceLocation? location = null, Exception? cause = null)
        : base([Diagnostic.Error(message, location)], cause)
    {
    }
}
