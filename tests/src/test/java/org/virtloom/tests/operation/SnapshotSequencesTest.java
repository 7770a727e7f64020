package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.snapshot.DeleteSnapshot;
import org.virtloom.connection.operation.snapshot.DescribeSnapshot;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.snapshot.Deletion;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

/**
 * Random writes, snapshots, reverts and deletions on a real daemon. Whatever Virtloom allows must work, and after each
 * step qemu-img must find every snapshot's data as it was. {@code -Dvirtloom.seeds=FROM-TO} runs other sequences.
 */
@LabTest
@Tag("snapshots")
class SnapshotSequencesTest {
    private static final int STEPS = 24;

    private final List<String> steps = new ArrayList<>();
    private final Map<String, List<Integer>> kept = new HashMap<>();
    private final Set<String> givenUp = new HashSet<>();
    private List<Integer> present = new ArrayList<>(Collections.nCopies(DiskGuest.BLOCKS, 0));
    private Random random;
    private DiskGuest guest;
    private Operator vm;
    private boolean mixesKinds;

    static IntStream seeds() {
        String[] range = System.getProperty("virtloom.seeds", "1-4").split("-");
        return IntStream.rangeClosed(Integer.parseInt(range[0]), Integer.parseInt(range[1]));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everySnapshotKeepsItsData(int seed, LabHost host) throws IOException {
        random = new Random(seed * 7919L);
        // Even seeds also take internal snapshots and delete records, which leaves files behind.
        mixesKinds = seed % 2 == 0;
        Path medium = host.write("medium-" + seed + ".iso", "cd".repeat(1024));
        String drives =
                "<disk type='file' device='cdrom'><source file='%s'/><target dev='hdc'/></disk>".formatted(medium)
                        + "<disk type='file' device='cdrom'><target dev='hdd'/></disk>";
        try (DiskGuest made = new DiskGuest(host, "sequence-" + seed, "", seed % 3 == 0 ? drives : "");
                Operator opened = Operator.of(host, made)) {
            guest = made;
            vm = opened;
            try {
                run();
            } catch (AssertionError | RuntimeException failure) {
                throw new AssertionError("After these steps:\n" + String.join("\n", steps), failure);
            }
            assertThat(medium).hasContent("cd".repeat(1024));
        }
    }

    private void run() throws IOException {
        for (int step = 0; step < STEPS; step++) {
            write();
            int choice = random.nextInt(10);
            List<Snapshot> all = advice().tree().all();
            if (choice < 3 || all.isEmpty()) {
                take("s" + step, kind());
            } else if (choice < 6) {
                revert(all.get(random.nextInt(all.size())), random.nextBoolean() ? "kept" + step : "");
            } else if (choice < 8) {
                delete(
                        all.get(random.nextInt(all.size())),
                        random.nextInt(4) == 0,
                        mixesKinds && random.nextInt(4) == 0);
            } else if (choice < 9) {
                steps.add("describe the current one");
                advice().tree()
                        .current()
                        .ifPresent(current ->
                                succeed(new DescribeSnapshot(vm.host, domain(), current, "at " + steps.size())));
            } else {
                steps.add(domain().state().isActive() ? "destroy" : "start");
                guest.virsh(steps.get(steps.size() - 1));
            }
            compareAll();
        }
        if (!mixesKinds) {
            deleteTheTree();
        }
    }

    private void write() {
        int block = random.nextInt(DiskGuest.BLOCKS);
        present.set(block, 1 + random.nextInt(255));
        guest.write(block, present.get(block));
    }

    private SnapshotKind kind() {
        if (mixesKinds && random.nextInt(3) == 0) {
            return SnapshotKind.INTERNAL;
        }
        return domain().state().isActive() && random.nextBoolean() ? SnapshotKind.WITH_MEMORY : SnapshotKind.DISK_ONLY;
    }

    private void take(String name, SnapshotKind kind) {
        steps.add("take " + name + " " + kind);
        vm.take(kind, name);
        kept.put(name, List.copyOf(present));
    }

    private void revert(Snapshot target, String keepAs) {
        if (!advice().revertObstacle(target).isEmpty()) {
            return;
        }
        if (!keepAs.isEmpty() && advice().keepObstacle(target).isEmpty()) {
            take(keepAs, advice().keepingKind(target));
        }
        steps.add("revert to " + target.name());
        advice().ruinedByRevert(target).forEach(ruined -> givenUp.add(ruined.name()));
        DiskGuest.awaitNextSecond();
        succeed(vm.reverting(target.name(), ""));
        present = new ArrayList<>(kept.get(target.name()));
    }

    private void delete(Snapshot chosen, boolean withChildren, boolean onlyRecord) {
        SnapshotAdvice advice = advice();
        Deletion deletion = Deletion.of(advice.tree(), chosen, withChildren, onlyRecord);
        String obstacle = advice.deleteObstacle(deletion).toString();
        steps.add("delete %s, children %s, only the record %s. %s"
                .formatted(chosen.name(), withChildren, onlyRecord, obstacle));
        if (obstacle.isEmpty()) {
            succeed(new DeleteSnapshot(vm.host, domain(), deletion));
            deletion.doomed().forEach(each -> kept.remove(each.name()));
        }
    }

    private void deleteTheTree() throws IOException {
        advice().tree().all().stream()
                .filter(each -> each.parent().isEmpty())
                .forEach(root -> delete(root, true, false));
        compareAll();
        assertThat(kept).isEmpty();
        try (Stream<Path> files = Files.list(guest.folder())) {
            // libvirt 9.0 leaves memory files behind.
            assertThat(files.filter(file ->
                            advice().revertsExternal() || !file.toString().endsWith(".memory")))
                    .containsExactly(guest.disk());
        }
    }

    private void compareAll() {
        SnapshotAdvice advice = advice();
        assertThat(guest.read()).as("the disk").isEqualTo(present);
        assertThat(advice.tree().all()).extracting(Snapshot::name).containsExactlyInAnyOrderElementsOf(kept.keySet());
        for (Snapshot snapshot : advice.tree().all()) {
            assertThat(advice.isBroken(snapshot))
                    .as(snapshot.name() + " is broken")
                    .isEqualTo(givenUp.contains(snapshot.name()));
            if (!advice.isBroken(snapshot)) {
                String image = snapshot.disk("vda").orElseThrow().image();
                assertThat(
                                snapshot.isExternal()
                                        ? guest.read(image)
                                        : guest.read(image, "-l", "snapshot.name=" + snapshot.name()))
                        .as(snapshot.name())
                        .isEqualTo(kept.get(snapshot.name()));
            }
        }
    }

    private Domain domain() {
        return vm.domain();
    }

    private SnapshotAdvice advice() {
        return vm.advice();
    }

    private void succeed(Operation<?, ?> operation) {
        Operator.assertEnds(vm.outcome(operation.run(Accepted.ALL)), Outcome.Kind.SUCCEEDED, "");
    }
}
