package org.virtloom.model.snapshot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.virtloom.model.snapshot.SnapshotSamples.advice;
import static org.virtloom.model.snapshot.SnapshotSamples.external;
import static org.virtloom.model.snapshot.SnapshotSamples.internal;
import static org.virtloom.model.snapshot.SnapshotSamples.tree;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.check.Finding;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlParser;

@Tag("snapshots")
class SnapshotAdviceTest {
    private final Snapshot inBase = internal("in-base", "", "/base");
    private final Snapshot frozen = external("frozen", "", "/top", "/base");
    private final Snapshot inTop = internal("in-top", "frozen", "/top", "/base");

    @Test
    void aMergeBehindLibvirtsBackLeavesOnlyRecords() {
        SnapshotTree tree = tree(frozen, inTop);
        assertThat(advice(tree, "/top", "/base").broken()).isEmpty();
        SnapshotAdvice merged = advice(tree, "/base");
        assertThat(merged.broken()).containsExactly(frozen, inTop);
        assertThat(merged.revertObstacle(inTop).toString()).contains("corrupt disk");
        assertThat(merged.deleteObstacle(Deletion.of(tree, frozen, false, false))
                        .toString())
                .contains("only the record");
        assertThat(merged.deleteObstacle(Deletion.of(tree, frozen, true, true)).toString())
                .isEmpty();
    }

    @Test
    void anOverlayThatHoldsAnInternalSnapshotGoesOnlyTogetherWithIt() {
        SnapshotTree tree = tree(frozen, inTop);
        SnapshotAdvice advice = advice(tree, "/top", "/base");
        Deletion both = Deletion.of(tree, frozen, true, false);
        assertThat(advice.deleteObstacle(Deletion.of(tree, frozen, false, false))
                        .toString())
                .contains("in-top");
        assertThat(advice.deleteObstacle(both).toString()).isEmpty();
        assertThat(advice.plan(both).order()).containsExactly(inTop, frozen);
    }

    @Test
    void anInternalSnapshotUnderAnOverlayCannotKeepThePresent() {
        Snapshot above = external("above", "in-base", "/top", "/base");
        SnapshotTree tree = tree(inBase, above);
        SnapshotAdvice advice = advice(tree, "/top", "/base");
        assertThat(advice.revertFindings(inBase).stream().map(Finding::text).toList())
                .asString()
                .contains("/base", "lost permanently", "broken permanently: above");
        assertThat(advice.keepObstacle(inBase).toString()).contains("backup");
        assertThat(advice.deleteObstacle(Deletion.of(tree, inBase, false, false))
                        .toString())
                .contains("inside base", "Shut the machine down");
        assertThat(advice.deleteObstacle(Deletion.of(tree, above, false, false)).toString())
                .contains("its parent, in-base, is an internal");
    }

    @Test
    void aLaterSnapshotOfAnImageShowsThatThoseOnTopOfItAreBroken() {
        Snapshot ruined = external("ruined", "", "/gone", "/top", "/base");
        Snapshot later = external("later", "ruined", "/new", "/base");
        assertThat(advice(tree(ruined, later), "/new", "/base").broken()).containsExactly(ruined);
    }

    @Test
    void aMergeBetweenLowerImagesBreaksOnlyWhatDidNotIncludeIt() {
        Snapshot second = external("second", "frozen", "/new", "/top", "/base");
        SnapshotAdvice merged = advice(tree(frozen, second), "/new", "/base");
        assertThat(merged.broken()).containsExactly(frozen);
        assertThat(merged.deleteObstacle(Deletion.of(merged.tree(), second, false, false))
                        .toString())
                .contains("only the record");
    }

    @Test
    void aMarkCountsOnlyInTheRecordThatItWasMadeFor() {
        SnapshotRecord record = new SnapshotRecord(
                XmlParser.parseTrusted("<domainsnapshot><creationTime>1</creationTime><domain/></domainsnapshot>"));
        record.markBroken();
        String stored = record.xml().toXml();
        assertThat(stored).contains("urn:virtloom:snapshot:1");
        assertThat(Snapshot.of(XmlParser.parseTrusted(stored)).markedBroken()).isTrue();
        assertThat(Snapshot.of(XmlParser.parseTrusted(stored.replace(">1<", ">2<")))
                        .markedBroken())
                .isFalse();
    }

    @Test
    void rawUefiVariablesRuleOutOnlyInternalSnapshots() {
        SnapshotAdvice advice = new SnapshotAdvice(
                tree(),
                XmlParser.parseTrusted(
                        "<domain><os><loader type='pflash'/></os><devices><disk><source file='/a'/></disk></devices></domain>"),
                false,
                false);
        assertThat(advice.createObstacle(SnapshotKind.INTERNAL).toString()).contains("UEFI");
        assertThat(advice.createObstacle(SnapshotKind.WITH_MEMORY).toString()).contains("shut off");
        assertThat(advice.createObstacle(SnapshotKind.DISK_ONLY).toString()).isEmpty();
    }

    @Test
    void namesThatLibvirtOrQemuWouldMishandleAreRefused() throws InputException {
        SnapshotTree tree = tree(inBase, internal("snapshot-9", "", "/base"));
        for (String name : List.of("", "a/b", ".a", "a\nb", "ä".repeat(101), "in-base", "12", "a\"b")) {
            assertThatThrownBy(() -> SnapshotText.checkName(name, SnapshotKind.INTERNAL, tree), name)
                    .isInstanceOf(InputException.class);
        }
        SnapshotText.checkName("12", SnapshotKind.DISK_ONLY, tree);
        assertThat(SnapshotText.freshName("snapshot", tree)).isEqualTo("snapshot-10");
    }

    @Test
    void whatIsAskedForReadsBackAsText() {
        NewSnapshot asked = new NewSnapshot(
                "<a>",
                "b & c",
                SnapshotKind.WITH_MEMORY,
                Map.of("vda", "/it's", "vdb", ""),
                Optional.of(new MemoryFile("/m")),
                false,
                false);
        assertThat(Snapshot.of(XmlParser.parseTrusted(asked.toXml())))
                .isEqualTo(new Snapshot(
                        "<a>",
                        "b & c",
                        "",
                        0,
                        "",
                        SnapshotKind.WITH_MEMORY,
                        "/m",
                        List.of(new Snapshot.Disk("vda", List.of(), List.of("/it's"), false)),
                        List.of(),
                        false));
    }
}
