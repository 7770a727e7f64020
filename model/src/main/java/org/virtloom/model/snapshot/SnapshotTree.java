package org.virtloom.model.snapshot;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A domain's snapshots, and which one is current. No method is recursive, because chains of snapshots can be long. */
public final class SnapshotTree {
    public static final SnapshotTree EMPTY = new SnapshotTree(List.of(), "");

    /**
     * A snapshot's row in the drawn tree. All lanes to its left pass through the row.
     *
     * @param link how it is connected to its parent
     * @param continues whether its lane goes on below it
     */
    public record Row(Snapshot snapshot, int lane, Link link, boolean continues, boolean current) {}

    /** Where a row's parent is. */
    public enum Link {
        NONE,
        ABOVE,
        LANE_TO_THE_LEFT
    }

    private final Map<String, Snapshot> byName = new LinkedHashMap<>();
    private final Map<String, List<Snapshot>> byParent = new HashMap<>();
    private final String current;

    /** {@code current} is a name, or empty. */
    public SnapshotTree(Collection<Snapshot> snapshots, String current) {
        this.current = current;
        snapshots.stream()
                .sorted(Comparator.comparingLong(Snapshot::createdSeconds).thenComparing(Snapshot::name))
                .forEach(snapshot -> byName.put(snapshot.name(), snapshot));
        for (Snapshot snapshot : byName.values()) {
            byParent.computeIfAbsent(parent(snapshot).map(Snapshot::name).orElse(""), unused -> new ArrayList<>())
                    .add(snapshot);
        }
    }

    public List<Snapshot> all() {
        return List.copyOf(byName.values());
    }

    public Optional<Snapshot> named(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    public Optional<Snapshot> current() {
        return named(current);
    }

    public Optional<Snapshot> parent(Snapshot snapshot) {
        return named(snapshot.parent());
    }

    public List<Snapshot> children(Snapshot snapshot) {
        return byParent.getOrDefault(snapshot.name(), List.of());
    }

    /** The snapshot, its parent, and so on. */
    public Stream<Snapshot> lineage(Snapshot snapshot) {
        return Stream.iterate(Optional.of(snapshot), Optional::isPresent, each -> each.flatMap(this::parent))
                .limit(byName.size() + 1L)
                .flatMap(Optional::stream);
    }

    /** The snapshot and all that descend from it, children before their parents. */
    public List<Snapshot> family(Snapshot snapshot) {
        List<Snapshot> family = new ArrayList<>(List.of(snapshot));
        for (int next = 0; next < family.size() && next < byName.size(); next++) {
            family.addAll(children(family.get(next)));
        }
        Collections.reverse(family);
        return family;
    }

    /**
     * The rows, parents before children. The branch with the current snapshot, or else the largest, stays in its
     * parent's lane, and the others get new lanes. A chain of any length thus takes one lane, and n snapshots take at
     * most about log n.
     */
    public List<Row> rows() {
        List<Snapshot> roots = byParent.getOrDefault("", List.of());
        Map<String, Integer> sizes = new HashMap<>();
        for (Snapshot each :
                roots.stream().flatMap(root -> family(root).stream()).toList()) {
            sizes.merge(each.parent(), sizes.merge(each.name(), 1, Integer::sum), Integer::sum);
        }
        current().stream().flatMap(this::lineage).forEach(each -> sizes.put(each.name(), Integer.MAX_VALUE));
        List<Row> rows = new ArrayList<>();
        Deque<Row> waiting = new ArrayDeque<>();
        roots.forEach(root -> waiting.add(row(root, 0, Link.NONE)));
        while (!waiting.isEmpty()) {
            Row row = waiting.pop();
            rows.add(row);
            List<Snapshot> newestFirst = new ArrayList<>(children(row.snapshot()));
            Collections.reverse(newestFirst);
            newestFirst.stream()
                    .max(Comparator.comparing(child -> sizes.getOrDefault(child.name(), 0)))
                    .ifPresent(trunk -> {
                        newestFirst.remove(trunk);
                        waiting.push(row(trunk, row.lane(), Link.ABOVE));
                    });
            newestFirst.forEach(branch -> waiting.push(row(branch, row.lane() + 1, Link.LANE_TO_THE_LEFT)));
        }
        return rows;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SnapshotTree tree && byName.equals(tree.byName) && current.equals(tree.current);
    }

    @Override
    public int hashCode() {
        return Objects.hash(byName, current);
    }

    private Row row(Snapshot snapshot, int lane, Link link) {
        return new Row(
                snapshot,
                lane,
                link,
                !children(snapshot).isEmpty(),
                snapshot.name().equals(current));
    }
}
