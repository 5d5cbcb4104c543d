namespace AmlDl.Learning.Cards;

/// <summary>A small positive definite matrix, as a lower triangle L times its transpose.</summary>
internal sealed class Cholesky
{
    private readonly double[] lower;
    private readonly int size;

    /// <param name="matrix">The matrix by rows, of which the lower triangle is read. It is overwritten.</param>
    /// <param name="size">The number of its rows.</param>
    public Cholesky(double[] matrix, int size)
    {
        (lower, this.size) = (matrix, size);
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                var rest = lower[(row * size) + column];
                for (var i = 0; i < column; i++)
                {
                    rest -= lower[(row * size) + i] * lower[(column * size) + i];
                }

                lower[(row * size) + column] =
                    column < row ? rest / lower[(column * size) + column] : Math.Sqrt(Math.Max(rest, 1e-9));
            }
        }
    }

    /// <summary>The x for which L times x is <paramref name="right"/>.</summary>
    public double[] Whiten(double[] right)
    {
        var x = new double[size];
        for (var row = 0; row < size; row++)
        {
            var rest = right[row];
            for (var i = 0; i < row; i++)
            {
                rest -= lower[(row * size) + i] * x[i];
            }

            x[row] = rest / lower[(row * size) + row];
        }

        return x;
    }

    /// <summary>The x for which the matrix times x is <paramref name="right"/>.</summary>
    public double[] Solve(double[] right)
    {
        var x = Whiten(right);
        for (var row = size - 1; row >= 0; row--)
        {
            for (var i = row + 1; i < size; i++)
            {
                x[row] -= lower[(i * size) + row] * x[i];
            }

            x[row] /= lower[(row * size) + row];
        }

        return x;
    }
}
