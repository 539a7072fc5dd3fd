package org.costate.kernel;

import java.util.LinkedHashMap;
import java.util.Map;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassBodyEvaluator;

/** Compiles with Janino, once for each text, so that all the tasks of an executor warm up the same code. */
final class Compiler {
    private static final int MOST_KEPT = 2048;
    private static final Map<String, Loops> COMPILED = new LinkedHashMap<>(16, 0.75f, true);

    private Compiler() {}

    static synchronized Loops load(String body) {
        Loops loops = COMPILED.computeIfAbsent(body, Compiler::compile);
        if (COMPILED.size() > MOST_KEPT) {
            COMPILED.remove(COMPILED.keySet().iterator().next());
        }
        return loops;
    }

    private static Loops compile(String body) {
        ClassBodyEvaluator evaluator = new ClassBodyEvaluator();
        evaluator.setParentClassLoader(Loops.class.getClassLoader());
        evaluator.setClassName("org.costate.kernel.Generated");
        evaluator.setImplementedInterfaces(new Class<?>[] {Loops.class});
        try {
            evaluator.cook(body);
            return (Loops) evaluator.getClazz().getConstructor().newInstance();
        } catch (CompileException | ReflectiveOperationException e) {
            throw new IllegalStateException("generated code does not compile", e);
        }
    }
}
