package dev.cdt.teacher.script;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;

/** The interpreters of one analysis or study. Another is started only while all that are running are busy. */
final class Interpreters implements AutoCloseable {
    private static final long GRACE_NANOS = 250_000_000;

    private final Set<Interpreter> running = new HashSet<>();
    private final Map<List<String>, Deque<Interpreter>> idle = new HashMap<>();
    private boolean closed;

    /** Lends an interpreter that has run no other script. One whose work fails is in an unknown state, and is stopped. */
    Reply with(Language language, String program, Path script, Function<Interpreter, Reply> work) {
        List<String> key = List.of(program, script.toString());
        Interpreter interpreter = take(key, language, program);
        try {
            Reply reply = work.apply(interpreter);
            giveBack(key, interpreter);
            return reply;
        } catch (RuntimeException | Error e) {
            stop(interpreter);
            // Ctrl-C can reach the interpreter before it reaches Java, and is no fault of the script.
            LockSupport.parkNanos(GRACE_NANOS);
            requireOpen();
            throw e;
        }
    }

    private synchronized Interpreter take(List<String> key, Language language, String program) {
        requireOpen();
        Interpreter interpreter = waiting(key).poll();
        if (interpreter == null) {
            interpreter = Interpreter.start(language, program);
            running.add(interpreter);
        }
        return interpreter;
    }

    private synchronized void giveBack(List<String> key, Interpreter interpreter) {
        waiting(key).push(interpreter);
    }

    private Deque<Interpreter> waiting(List<String> key) {
        return idle.computeIfAbsent(key, unused -> new ArrayDeque<>());
    }

    private synchronized void stop(Interpreter interpreter) {
        running.remove(interpreter);
        interpreter.stop();
    }

    private synchronized void requireOpen() {
        if (closed) {
            throw new CancellationException("The analysis was cancelled.");
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        List.copyOf(running).forEach(this::stop);
    }
}
