using System.Numerics;
using System.Xml.Linq;
using Twiddle.Formulas;
using Twiddle.Rules;

namespace Twiddle.Tests;

[Trait("Speed", "Quick")]
public sealed class AlgorithmsTests
{
    [Fact]
    public void RadicesCanBeChosen()
    {
        Assert.Equal(new Pease().Of(4, 4, 2, 3), Algorithms.Derive("pease", 96, [4]).Formula);
        Assert.Equal(new Stockham().Of(3, 8, 4), Algorithms.Derive("stockham", 96, [3, 8, 4]).Formula);
        var wrongProduct = Assert.Throws<ArgumentException>(() => Algorithms.Derive("pease", 96, [4, 4]));
        Assert.Contains("multiply to 96", wrongProduct.Message);
        var needless = Assert.Throws<ArgumentException>(() => Algorithms.Derive("rader", 7, [7]));
        Assert.Contains("no radices", needless.Message);
    }

    [Fact]
    public void ARuleIsUsedInEveryPlaceAndWay()
    {
        var products = Formula.Parse("L(8,4) * (I(2) ⊗ L(4,2))").Rewrite("stride-product");
        var commuted = Formula.Parse("L(8,4) * (I(2) ⊗ T(4,2))").Rewrite("twiddle-commutation");
        Assert.Equal(
            ["L(8,2) * L(8,2) * (I(2) ⊗ L(4,2))", "L(8,4) * (I(2) ⊗ (L(4,2) * T(4,2) * L(4,2)))"],
            products.Concat(commuted).Select(formula => formula.ToString()));
    }

    [Fact]
    public void FactorizationsListEveryOrderOfRadices()
    {
        var all = Algorithms.Factorizations(12).ToList();
        Assert.Equal(7, all.Count(step => step.Rule == "stockham"));
        Assert.All(all, step => Assert.True(step.To.IsEquivalentTo(new Dft(12)), step.Rule));
    }

    // The textbook counts: 4n·log n - 6n + 8 in all for split radix, and Duhamel's table for radix 2.
    [Theory]
    [InlineData("split-radix", 64, 912, 248)]
    [InlineData("split-radix", 1024, 25488, 9336)]
    [InlineData("cooley-tukey", 1024, 27652, 13324)]
    [InlineData("pease", 1024, 27652, 13324)]
    [InlineData("stockham", 8, 52, 4)]
    [InlineData("good-thomas", 15, 162, 50)]
    public void OperationsAreCounted(string name, int length, long additions, long multiplications) =>
        Assert.Equal(new(additions, multiplications), Algorithms.Derive(name, length).Formula.CountOperations());

    [Fact]
    public void AConvolutionTakesAnyFilter()
    {
        var result = Algorithms.CircularConvolution([0.5, -1e-5, 3]).Evaluate([1, 2, 0]);
        Vectors.AssertClose([6.5, 1 - 1e-5, new Complex(3 - 2e-5, 0)], result, 1e-15);
        Assert.Throws<ArgumentException>(() => Algorithms.CircularConvolution([1, double.NaN]));
    }

    [Fact]
    public void ADiagramHasAWireForEveryEntry()
    {
        var picture = XDocument.Parse(Algorithms.Derive("cooley-tukey", 8).Formula.ToSvg());
        IEnumerable<XElement> All(string name) =>
            picture.Descendants().Where(element => element.Name.LocalName == name);

        // One permutation, two diagonals, and three passes of butterflies.
        Assert.Equal(3 * 8 + 3 * 16, All("path").Count());
        Assert.Equal(3 * 4, All("path").Count(path => path.Attribute("stroke-dasharray") is not null));
        Assert.Equal(3 * 8, All("circle").Count());
        var twiddles = All("text").Select(text => text.Value).Where(text => text[0] is 'w' or '−');
        Assert.Equal(["−i", "−i", "w¹", "−i", "w³"], twiddles);
    }
}
