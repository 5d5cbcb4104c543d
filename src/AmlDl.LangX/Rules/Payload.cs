namespace AmlDl.LangX.Rules;

/// <summary>What a Lang-X term carries. <see cref="Kinds"/> says which kinds use which part.</summary>
internal readonly struct Payload(ScriptValue value, object? detail = null)
{
    public readonly ScriptValue Value = value;
    public readonly object? Detail = detail;

    public static Payload Holding(object? detail) => new(default, detail);
}
