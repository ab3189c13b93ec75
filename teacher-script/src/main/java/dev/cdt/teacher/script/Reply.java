package dev.cdt.teacher.script;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

/**
 * A bridge's answer, in the notation of {@link Request}: these fields in order, with a count before each list.
 *
 * @param version the interpreter's
 * @param error the script's own message; empty if there was none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
record Reply(String version, String error, List<String> warnings, double[] predictions) {
    static Reply read(ByteBuffer in) {
        String version = text(in);
        String error = text(in);
        List<String> warnings =
                Stream.generate(() -> text(in)).limit(in.getInt()).toList();
        double[] predictions = new double[in.getInt()];
        in.asDoubleBuffer().get(predictions);
        return new Reply(version, error, warnings, predictions);
    }

    private static String text(ByteBuffer in) {
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        return new String(bytes, StandardCharsets.UTF_8).strip();
    }
}
