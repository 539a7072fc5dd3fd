package org.costate.linalg.dense;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.LAPACK;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * BLAS and LAPACK in Java. Not native ones: their threads would compete with the other ranks, and their results depend on
 * the machine.
 */
public final class Netlib {
    /** It warns of missing native libraries even when asked for the Java ones. A logger that nobody holds forgets its level. */
    private static final Logger LOGGER =
            Logger.getLogger(BLAS.class.getPackageName().replaceFirst("\\.blas$", ""));

    static {
        LOGGER.setLevel(Level.SEVERE);
    }

    private static final class Lapack {
        static final LAPACK INSTANCE = JavaLAPACK.getInstance();

        static {
            // The translated Fortran finds the machine's constants on first use, which is not safe on several threads.
            INSTANCE.dlamch("S");
        }
    }

    private Netlib() {}

    public static BLAS blas() {
        return JavaBLAS.getInstance();
    }

    public static LAPACK lapack() {
        return Lapack.INSTANCE;
    }
}
