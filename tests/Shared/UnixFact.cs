namespace AmlDl.Testing;

/// <summary>A test that needs bash or POSIX signals.</summary>
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute()
    {
        Skip = OperatingSystem.IsWindows() ? "It needs bash or POSIX signals." : null;
    }
}

/// <inheritdoc cref="UnixFactAttribute"/>
internal sealed class UnixTheoryAttribute : TheoryAttribute
{
    public UnixTheoryAttribute()
    {
        Skip = new UnixFactAttribute().Skip;
    }
}
