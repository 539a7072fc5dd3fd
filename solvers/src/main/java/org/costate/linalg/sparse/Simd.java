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

    /**
     * Whether HotSpot is known to compile every vector operation of the kernels. One that it does not compile allocates its
     * vectors, which is many times slower than scalar code. The kernels need four lanes, which on ARM means SVE. There,
     * reading a lane, widening floats and vectors shorter than a register came with Java 18 (JDK-8267356).
     *
     * @param architecture as in the property {@code os.arch}
     */
    public static boolean isCompiled(String architecture, int javaVersion) {
        return switch (architecture) {
            case "amd64", "x86_64" -> true;
            case "aarch64" -> javaVersion >= 18;
            default -> false;
        };
    }

    /** An instance of the named class if this JVM and its processor run it fast, and otherwise the plain kernels. */
    public static <K> K orElse(String name, Class<K> type, K plain) {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()
                || !isCompiled(System.getProperty("os.arch"), Runtime.version().feature())) {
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
