namespace AmlDl.Core.Solving;

/// <summary>A literal is a number: twice its variable, plus one if it says that the variable is false.</summary>
internal static class Literal
{
    public const int None = -1;

    public static int Of(int variable, bool value) => (2 * variable) + (value ? 0 : 1);

    public static int Not(int literal) => literal ^ 1;

    public static int Variable(int literal) => literal >> 1;

    public static bool Value(int literal) => (literal & 1) == 0;
}
