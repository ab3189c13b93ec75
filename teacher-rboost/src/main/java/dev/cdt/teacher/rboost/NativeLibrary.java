package dev.cdt.teacher.rboost;

import dev.cdt.api.InputException;
import java.io.IOException;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import ml.dmlc.xgboost4j.java.XGBoostError;
import ml.dmlc.xgboost4j.java.XGBoostJNI;

/** XGBoost's native code. It is loaded when this class is first used, and not before. */
final class NativeLibrary {
    /** Work that calls XGBoost. */
    @FunctionalInterface
    interface Call<T> {
        T run() throws XGBoostError, IOException;
    }

    private static final Optional<String> PROBLEM = load();

    private NativeLibrary() {}

    static Optional<String> whyUnavailable() {
        return PROBLEM;
    }

    static <T> T call(Call<T> call) {
        if (PROBLEM.isPresent()) {
            throw new InputException(PROBLEM.get());
        }
        try {
            return call.run();
        } catch (XGBoostError | IOException e) {
            throw new IllegalStateException("XGBoost failed: " + e.getMessage(), e);
        }
    }

    private static Optional<String> load() {
        // The loader logs a failure, with its stack trace, before it throws.
        Logger logger = Logger.getLogger("ml.dmlc.xgboost4j");
        Level level = logger.getLevel();
        logger.setLevel(Level.OFF);
        try {
            XGBoostJNI.XGBGetLastError();
            return Optional.empty();
        } catch (LinkageError failure) {
            return Optional.of(advice(failure));
        } finally {
            logger.setLevel(level);
        }
    }

    private static String advice(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        return "XGBoost's native library did not load (" + cause.getMessage() + "). Install OpenMP: "
                + "`apt install libgomp1` or `dnf install libgomp` on Linux, `brew install libomp` on macOS, "
                + "the Visual C++ Redistributable on Windows. The library also needs x86-64 (or ARM64, except on "
                + "Windows), and a temporary folder where programs may run (java.io.tmpdir).";
    }
}
