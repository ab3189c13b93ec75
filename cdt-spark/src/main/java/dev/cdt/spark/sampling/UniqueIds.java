package dev.cdt.spark.sampling;

import dev.cdt.api.InputException;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.pipeline.Counter;
import dev.cdt.spark.jobs.Jobs;
import dev.cdt.spark.rows.Frame;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.unsafe.types.UTF8String;
import scala.Tuple2;

/**
 * Refuses an id that two used rows share: they are then likely one person, and not the independent rows that the
 * standard errors assume. Only 8 bytes a row are shuffled, and the few equal hashes are then compared as ids.
 */
public final class UniqueIds {
    private static final long ROWS_A_BUCKET = 4_000_000;

    /** Chance alone gives fewer equal hashes than this in a bucket, by far. */
    private static final int MOST_SUSPECTS = 16;

    private UniqueIds() {}

    public static void check(Frame frame, String id, Counter counter, Jobs jobs) {
        JavaRDD<List<UTF8String>> ids = frame.read(frame.rolesAnd(List.of()))
                .map(batch -> Arrays.stream(batch.used(counter).rows())
                        .mapToObj(row -> batch.ids()[row])
                        .toList());
        int buckets = (int) (jobs.spark().defaultParallelism() + counter.usedRows() / ROWS_A_BUCKET);
        Set<Long> suspects = new HashSet<>(jobs.collect(
                "Checking the ids",
                ids.flatMapToPair(some -> deal(some, buckets))
                        .partitionBy(new HashPartitioner(buckets))
                        .values()
                        .mapPartitions(UniqueIds::repeated)));
        if (suspects.isEmpty()) {
            return;
        }
        JavaRDD<String> shared = ids.flatMap(some -> some.stream()
                        .filter(each -> suspects.contains(hash(each)))
                        .iterator())
                .mapToPair(each -> new Tuple2<>(each.toString(), 1L))
                .reduceByKey(Long::sum, 1)
                .filter(count -> count._2() > 1)
                .keys();
        jobs.collect("Checking the ids", shared).stream().sorted().findFirst().ifPresent(example -> {
            throw new InputException("Column " + Words.quoted(id) + ", the id, is " + Words.quoted(example)
                    + " in more than one used row. Remove the repeats or, if those rows belong together, name the"
                    + " column with --cluster instead.");
        });
    }

    private static long hash(UTF8String id) {
        return XXH64.hashUTF8String(id, 0);
    }

    private static Iterator<Tuple2<Integer, long[]>> deal(List<UTF8String> ids, int buckets) {
        LongStream.Builder[] dealt = new LongStream.Builder[buckets];
        Arrays.setAll(dealt, bucket -> LongStream.builder());
        for (UTF8String id : ids) {
            long hash = hash(id);
            dealt[Math.floorMod(hash, buckets)].add(hash);
        }
        return IntStream.range(0, buckets)
                .mapToObj(bucket -> new Tuple2<>(bucket, dealt[bucket].build().toArray()))
                .iterator();
    }

    private static Iterator<Long> repeated(Iterator<long[]> pieces) {
        LongStream.Builder all = LongStream.builder();
        // Repeats within a piece end the search early, so that one id in a billion rows cannot flood its bucket.
        while (pieces.hasNext()) {
            long[] piece = pieces.next();
            List<Long> repeats = repeatsIn(piece);
            if (repeats.size() == MOST_SUSPECTS) {
                return repeats.iterator();
            }
            Arrays.stream(piece).forEach(all);
        }
        return repeatsIn(all.build().toArray()).iterator();
    }

    private static List<Long> repeatsIn(long[] hashes) {
        Arrays.sort(hashes);
        return IntStream.range(1, hashes.length)
                .filter(i -> hashes[i] == hashes[i - 1])
                .limit(MOST_SUSPECTS)
                .mapToObj(i -> hashes[i])
                .toList();
    }
}
