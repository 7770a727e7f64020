package org.virtloom.model.snapshot;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.virtloom.model.text.NaturalOrder;

/**
 * The snapshots that the snapshot command or a plan takes. They are recognized by both name and description, which are
 * a stored format and are not translated. A snapshot whose description was changed is no longer pruned.
 *
 * @param pruning takes the series, oldest first, and returns those to delete after the next one is taken
 */
public record SnapshotSeries(String stem, String description, UnaryOperator<List<Snapshot>> pruning) {
    /** The series of the snapshot command. Pruning leaves {@code keep} snapshots. */
    public static SnapshotSeries ofCommand(Optional<Integer> keep) {
        return new SnapshotSeries(
                "auto",
                "Taken by \"virtloom snapshot\". Change this text to keep it from being pruned.",
                own -> own.subList(
                        0,
                        keep.map(count -> Math.max(0, own.size() - (count - 1))).orElse(0)));
    }

    public String nextName(SnapshotTree tree) {
        return SnapshotText.freshName(stem, tree);
    }

    /** The snapshots to prune, oldest first. */
    public List<Snapshot> surplus(SnapshotTree tree) {
        return pruning.apply(tree.all().stream()
                .filter(each -> each.name().matches(Pattern.quote(stem) + "-\\d{1,15}")
                        && each.description().equals(description))
                .sorted(Comparator.comparing(Snapshot::name, NaturalOrder::compare))
                .toList());
    }
}
