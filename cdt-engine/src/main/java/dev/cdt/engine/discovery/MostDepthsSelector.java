package dev.cdt.engine.discovery;

import com.google.common.collect.Maps;
import dev.cdt.engine.stage.Selector;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Chooses the teacher that is the most stable at the most depths; of those, the one with the highest mean SSI. */
public final class MostDepthsSelector implements Selector {
    @Override
    public String select(Map<String, List<Double>> ssiByDepth) {
        Comparator<Map.Entry<String, List<Double>>> byDepthsWon =
                Comparator.comparingLong(teacher -> depthsWon(teacher.getValue(), ssiByDepth.values()));
        return Collections.max(
                        ssiByDepth.entrySet(),
                        byDepthsWon.thenComparingDouble(teacher -> teacher.getValue().stream()
                                .mapToDouble(ssi -> ssi)
                                .sum()))
                .getKey();
    }

    @Override
    public String select(Map<String, List<Double>> ssiByDepth, Set<String> accurate) {
        return select(Maps.filterKeys(ssiByDepth, accurate::contains));
    }

    private static long depthsWon(List<Double> own, Collection<List<Double>> all) {
        return IntStream.range(0, own.size())
                .filter(depth -> all.stream().allMatch(other -> other.get(depth) <= own.get(depth)))
                .count();
    }
}
