global using Twiddle.Formulas;
global using Twiddle.Machines;
global using Twiddle.Numerics;
global using static Twiddle.Formulas.Notation;
