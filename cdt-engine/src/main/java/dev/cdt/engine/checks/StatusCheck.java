package dev.cdt.engine.checks;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Asks whether it is known, and rightly, whose times ended in the event and whose were censored. */
final class StatusCheck implements Check {
    @Override
    public String name() {
        return "status";
    }

    @Override
    public List<String> causes(Inspection data) {
        return data.cohort()
                .events()
                .map(events -> Stream.of(new EventBlanks(data, events).cause(), new EventCodes(data, events).cause())
                        .flatMap(Optional::stream))
                .orElseGet(() -> UnnamedStatus.cause(data).stream())
                .toList();
    }
}
