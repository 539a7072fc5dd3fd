package org.costate.form;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The functions that take tensors and give one. A new function is one more line here. */
final class Functions {
    record Rule(int arity, Function<List<Tensor>, Tensor> body) {}

    private Functions() {}

    static Map<String, Rule> table(Calculus calculus) {
        Map<String, Rule> table = new LinkedHashMap<>();
        table.put("grad", unary(calculus::grad));
        table.put("div", unary(calculus::div));
        table.put("curl", unary(calculus::curl));
        table.put("dt", unary(calculus::dt));
        table.put("dtt", unary(a -> calculus.dt(calculus.dt(a))));
        table.put("dot", binary(Tensors::dot));
        table.put("inner", binary(Tensors::inner));
        table.put("outer", binary(Tensors::outer));
        table.put("cross", binary(Tensors::cross));
        table.put("sym", unary(Tensors::symmetricPart));
        table.put("tr", unary(Tensors::trace));
        table.put("det", unary(Tensors::determinant));
        table.put("inv", unary(Tensors::inverse));
        table.put("transpose", unary(Tensors::transpose));
        for (Op op : List.of(Op.SQRT, Op.EXP, Op.LOG, Op.SIN, Op.COS, Op.TANH, Op.ABS, Op.MIN, Op.MAX)) {
            String name = op.name().toLowerCase(Locale.ROOT);
            table.put(
                    name, new Rule(op == Op.MIN || op == Op.MAX ? 2 : 1, arguments -> ofScalars(op, name, arguments)));
        }
        return table;
    }

    private static Tensor ofScalars(Op op, String name, List<Tensor> arguments) {
        return Tensor.of(Algebra.apply(
                op,
                arguments.stream().map(a -> a.scalar("an argument of " + name)).toArray(Scalar[]::new)));
    }

    private static Rule unary(UnaryOperator<Tensor> function) {
        return new Rule(1, arguments -> function.apply(arguments.get(0)));
    }

    private static Rule binary(BinaryOperator<Tensor> function) {
        return new Rule(2, arguments -> function.apply(arguments.get(0), arguments.get(1)));
    }
}
