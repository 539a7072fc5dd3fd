package org.costate.linalg.sparse;

/** Finds the kernels that use the Vector API, which a JVM has only with {@code --add-modules=jdk.incubator.vector}. */
public final class Simd {
    /** The longest array of values that the vector kernels can address. */
    static final int REACH = (1 << 30) - 1;

    private Simd() {}

    /**
     * An index of at most {@link #REACH}, unchanged. The compiler then knows that adding a constant cannot overflow, and
     * folds the constant into the address of a load.
     */
    public static int small(int index) {
        return index & REACH;
    }

    /** An instance of the named class if this JVM and its processor can run it, and otherwise the plain kernels. */
    public static <K> K orElse(String name, Class<K> type, K plain) {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return plain;
        }
        try {
            return Class.forName(type.getPackageName() + "." + name)
                    .asSubclass(type)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | LinkageError unavailable) {
            return plain;
        }
    }
}
