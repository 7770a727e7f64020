package org.virtloom.model.migration;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.domain.NetworkName;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

@Tag("migration")
class FilePlacesTest {
    private static final String MARKS = """
            <metadata><m:moves xmlns:m='urn:virtloom:moves:1'>
              <m:home host='west' hostname='' label='west'/>
              <m:old-copy host='west' label='west' path='/images/was.qcow2' stamp='5.5' copy='/images/a.qcow2'/>
            </m:moves></metadata>""";

    @Test
    void aBaseGetsACopyOfItsOwnUnlessBothHostsShareIt() {
        Move move = new Move()
                .incrementally()
                .choose(MigrationOption.INCREMENTAL, "")
                .shutOff();
        move.imagesThere = List.of();
        assertThat(targets(move)).containsExactly("/images/copy", "/images/web-base");

        move.imagesThere = List.of(Move.image("/images/base", 10, "1.5"));
        assertThat(targets(move)).containsExactly("/images/copy");
        assertThat(new MarksAfterMove(move.checks()).leftFiles()).containsExactly(Move.DISK);
    }

    @Test
    void theHeaderThatAGuestWroteIntoARawDiskIsNotFollowed() {
        Volume forged = new Volume("images", "raw", "/images/raw", "qcow2", new ImageSize(1, 1), "/etc/shadow", "");
        XmlElement domain = XmlParser.parseTrusted(
                "<domain><devices><disk type='file'><source file='/images/raw'/><target dev='vda'/></disk></devices></domain>");

        assertThat(MachineImages.of(domain, List.of(), new StorageMap(List.of(), List.of(forged), List.of(), Map.of())))
                .containsExactly(new MachineFile(MachineFile.Kind.DISK, "/images/raw", "vda", "raw"));
    }

    @Test
    void theWayBackLeadsToTheOldPathOnlyIfTheOldCopyIsReplaced() {
        Move move = new Move();
        move.settings = MARKS;
        move.imagesThere = List.of(Move.image("/images/was.qcow2", 10, "5.5"));
        move.oldCopiesThere = List.of("/images/was.qcow2");
        MigrationFacts facts = move.checks().facts();
        MigrationOptions replacing = move.options.with(MigrationOption.REPLACE_OLD_COPY);

        assertThat(facts.proposeCopies(false, move.options)).containsEntry("vda", Move.DISK);
        assertThat(facts.proposeCopies(false, replacing)).containsEntry("vda", "/images/was.qcow2");

        move.options = replacing;
        MigrationChecks checks = move.copyTo("/images/was.qcow2").checks();
        MoveMarks after = new MarksAfterMove(checks).of(facts.sourceFacts().storage());
        assertThat(checks.replaced()).containsExactly("/images/was.qcow2");
        assertThat(after.home()).isEmpty();
        assertThat(after.oldCopies())
                .containsExactly(
                        new MoveMarks.OldCopy(facts.sourceFacts().name(), Move.DISK, "9000.5", "/images/was.qcow2"));
    }

    @Test
    void marksKeepAnyTextAndLeaveOtherMetadataAlone() {
        MoveMarks.HostName host = new MoveMarks.HostName("id", "name", "<a> & 'b'");
        MoveMarks marks = new MoveMarks(
                Optional.of(host),
                List.of(new MoveMarks.OldCopy(host, "/x/<y>\"z\"", "1.2", "")),
                List.of(new MoveMarks.Rewired(host, new NetworkName("br0", true), "lan")));
        XmlElement domain =
                XmlParser.parseTrusted("<domain><metadata><o:own xmlns:o='urn:other'/></metadata></domain>");

        marks.writeTo(domain);
        assertThat(MoveMarks.in(XmlParser.parseTrusted(domain.toXml()))).isEqualTo(marks);

        MoveMarks.NONE.writeTo(domain);
        assertThat(domain.toXml()).contains("urn:other").doesNotContain("moves");
    }

    @Test
    void machinesWithOneTagGetDifferentHostsAndAreWarnedOfWhereThatCannotBe() {
        KeptApart<String, String> apart =
                new KeptApart<>("db", Map.of("a", "a", "b", "b"), Map.of("large", List.of(), "small", List.of()));
        Map<String, Long> needs = Map.of("a", 2L, "b", 1L);

        Map<String, String> plan =
                Spreading.byFreeMemory(needs, Map.of("large", 99L, "small", 5L), (machine, host) -> true, apart);
        assertThat(plan).isEqualTo(Map.of("a", "large", "b", "small"));
        assertThat(apart.finding("b", plan, "small")).isEmpty();

        plan = Spreading.byFreeMemory(needs, Map.of("large", 99L), (machine, host) -> true, apart);
        assertThat(apart.finding("b", plan, "large").orElseThrow().text().toString())
                .contains("together with a", "db");
    }

    private static List<String> targets(Move move) {
        return move.checks().copies().stream().map(FileCopy::target).toList();
    }
}
