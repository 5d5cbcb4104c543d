namespace AmlDl.Learning.Tables;

/// <summary>The size in pixels of the images that are a table's rows.</summary>
internal sealed record ImageShape(int Width, int Height)
{
    /// <summary>The name of the column at a position counted from 0: row first, then column.</summary>
    public static string PixelName(params int[] position) => "pixel_" + string.Join('_', position);

    public override string ToString() => $"{Width} x {Height}";
}
