package org.costate.form;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.costate.form.Lexer.Kind;
import org.costate.form.Lexer.Token;
import org.costate.input.InputException;

/**
 * Recursive descent over this grammar.
 *
 * <pre>
 * comparison = sum [("&lt;" | "&lt;=" | "&gt;" | "&gt;=") sum]
 * sum        = product {("+" | "-") product}
 * product    = signed {("*" | "/") signed}
 * signed     = ("+" | "-") signed | indexed ["^" signed]
 * indexed    = atom {"[" list "]"}
 * atom       = number | name ["(" list ")"] | measure ["(" groups ")"] | "(" comparison ")" | "[" list "]"
 * </pre>
 */
final class Parser {
    /** A tree, with the names that it uses. */
    record Parsed(Source source, Syntax tree, List<Syntax.Name> names) {}

    private final Source source;
    private final Lexer lexer;
    private final List<Syntax.Name> names = new ArrayList<>();
    private Token token;
    private int depth;

    private Parser(Source source) {
        this.source = source;
        lexer = new Lexer(source);
        token = lexer.next();
    }

    static Parsed parse(Source source) {
        if (source.text().length() > ExpressionLimits.LENGTH) {
            throw source.error(
                    "the expression is longer than " + ExpressionLimits.LENGTH + " characters, which is the limit");
        }
        Parser parser = new Parser(source);
        if (parser.token.kind() == Kind.END) {
            throw source.error("the expression is empty");
        }
        Syntax tree = parser.comparison();
        if (parser.token.is(")") || parser.token.is("]")) {
            throw source.error(parser.token.offset(), "this " + parser.token.described() + " closes nothing");
        }
        if (parser.token.kind() != Kind.END) {
            throw parser.expected("an operator");
        }
        return new Parsed(source, tree, parser.names);
    }

    private Syntax comparison() {
        Syntax left = sum();
        if (!atComparison()) {
            return left;
        }
        Token operator = take();
        Syntax right = sum();
        if (atComparison()) {
            throw source.error(token.offset(), "comparisons cannot be chained: put one where(...) inside another");
        }
        return new Syntax.Comparison(operator.offset(), operator.text(), left, right);
    }

    private boolean atComparison() {
        return token.is("<") || token.is("<=") || token.is(">") || token.is(">=");
    }

    private Syntax sum() {
        return chain("+", "-", () -> chain("*", "/", this::signed));
    }

    private Syntax chain(String one, String other, Supplier<Syntax> operand) {
        Syntax first = operand.get();
        List<Syntax.Link> links = new ArrayList<>();
        while (token.is(one) || token.is(other)) {
            Token operator = take();
            links.add(new Syntax.Link(operator.offset(), operator.text().charAt(0), operand.get()));
        }
        return links.isEmpty() ? first : new Syntax.Chain(first.offset(), first, links);
    }

    private Syntax signed() {
        if (++depth > ExpressionLimits.NESTING) {
            throw source.error(
                    token.offset(),
                    "the expression is nested more than " + ExpressionLimits.NESTING + " deep, which is the limit;"
                            + " name its parts in [define]");
        }
        Syntax result;
        if (token.is("-") || token.is("+")) {
            Token sign = take();
            result = sign.is("-") ? new Syntax.Negation(sign.offset(), signed()) : signed();
        } else {
            result = indexed();
            if (token.is("^")) {
                Syntax.Link power = new Syntax.Link(take().offset(), '^', signed());
                result = new Syntax.Chain(result.offset(), result, List.of(power));
            }
        }
        depth--;
        return result;
    }

    private Syntax indexed() {
        Syntax atom = atom();
        int offset = token.offset();
        List<Syntax> indices = new ArrayList<>();
        while (token.is("[")) {
            indices.addAll(list("]", this::comparison));
        }
        return indices.isEmpty() ? atom : new Syntax.Index(offset, atom, indices);
    }

    private Syntax atom() {
        if (token.kind() == Kind.NUMBER) {
            double value = Double.parseDouble(token.text());
            if (Double.isInfinite(value)) {
                throw source.error(token.offset(), "this number is too large");
            }
            return new Syntax.Literal(take().offset(), value);
        }
        if (token.kind() == Kind.NAME) {
            return named(take());
        }
        if (token.is("[")) {
            return new Syntax.Row(token.offset(), list("]", this::comparison));
        }
        if (!token.is("(")) {
            throw source.error(
                    token.offset(), "expected a number, a name, \"(\" or \"[\", but found " + token.described());
        }
        int offset = token.offset();
        List<Syntax> inside = list(")", this::comparison);
        if (inside.size() > 1) {
            throw source.error(offset, "write a vector with square brackets, as in [1, 0], and decimals with a point");
        }
        return inside.get(0);
    }

    private Syntax named(Token name) {
        if (name.text().equals("dx") || name.text().equals("ds")) {
            Measure.Kind kind = name.text().equals("ds") ? Measure.Kind.BOUNDARY : Measure.Kind.CELLS;
            return new Syntax.Over(name.offset(), kind, token.is("(") ? list(")", this::group) : List.of());
        }
        // Without brackets these are plain names, which a case may define.
        if (name.text().equals("dS") && token.is("(")) {
            return new Syntax.Over(name.offset(), Measure.Kind.INTERIOR_FACETS, list(")", this::group));
        }
        if (name.text().equals("inside") && token.is("(")) {
            return new Syntax.Inside(name.offset(), list(")", this::group));
        }
        if (token.is("(")) {
            return new Syntax.Call(name.offset(), name.text(), list(")", this::comparison));
        }
        Syntax.Name used = new Syntax.Name(name.offset(), name.text());
        names.add(used);
        return used;
    }

    private Syntax.Name group() {
        boolean whole = token.kind() == Kind.NUMBER && token.text().chars().allMatch(Character::isDigit);
        if (whole || token.kind() == Kind.NAME || token.kind() == Kind.QUOTED) {
            Token group = take();
            if (token.is(",") || token.is(")") || token.kind() == Kind.END) {
                return new Syntax.Name(group.offset(), group.text());
            }
        }
        throw source.error(
                token.offset(),
                "a group is a name or a whole number, but found " + token.described()
                        + "; quote a name that has other characters, as in ds('inner wall')");
    }

    /** Items between the bracket at hand and its partner. */
    private <T> List<T> list(String closing, Supplier<T> item) {
        Token opening = take();
        List<T> items = new ArrayList<>(List.of(item.get()));
        while (token.is(",")) {
            take();
            items.add(item.get());
        }
        if (token.kind() == Kind.END) {
            throw source.error(opening.offset(), "this " + opening.described() + " is never closed");
        }
        if (!token.is(closing)) {
            throw expected("an operator or \"" + closing + "\"");
        }
        take();
        return items;
    }

    private Token take() {
        Token taken = token;
        token = lexer.next();
        return taken;
    }

    private InputException expected(String what) {
        String advice = token.is(",")
                ? "; write a vector as [1, 0], and decimals with a point"
                : token.kind() != Kind.SYMBOL || token.is("(") ? "; a product needs \"*\"" : "";
        return source.error(token.offset(), "expected " + what + ", but found " + token.described() + advice);
    }
}
