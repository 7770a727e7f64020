package org.virtloom.model.restore;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Tests with untrusted image headers and definitions. */
@Tag("backups")
class UntrustedBackupTest {
    private static final UUID MACHINE = new UUID(1, 2);
    private static final Backup BACKUP = new Backup(
            BackupName.of("web", MACHINE, Instant.EPOCH),
            MACHINE,
            "web",
            "",
            "",
            Backup.Consistency.CRASH,
            "",
            List.of(),
            List.of());

    @Test
    void anyHeaderIsRefusedOrCanBeGivenAnotherBase() {
        Random random = new Random(19);
        int rebased = 0;
        for (int round = 0; round < 2000; round++) {
            byte[] header = Qcow2Header.ofEmpty(1 << 20, "");
            ByteBuffer.wrap(header).putInt(4, 3).putInt(100, 104);
            random.ints(3, 0, 120).forEach(at -> header[at] = (byte) random.nextInt());
            try {
                assertThat(Qcow2Header.of(Qcow2Header.rebased(header, "/pool/base"))
                                .backing())
                        .isEqualTo("/pool/base");
                assertThat(header[79] & 4).isZero();
                rebased++;
            } catch (InputException refused) {
                assertThat(refused.text().key()).startsWith("restore.file.");
            }
        }
        assertThat(rebased).isBetween(100, 1900);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<filesystem><source dir='secret'/><target dir='x'/></filesystem>",
                "<disk type='volume'><source pool='p' volume='secret'/><target dev='vdb'/></disk>",
                "<disk type='network'><source protocol='nbd' name='secret'/><target dev='vdb'/></disk>",
                "<hostdev type='usb'><source><vendor id='secret'/></source></hostdev>",
                "<interface type='ethernet'><script path='secret'/></interface>",
                "<rng><backend model='random'>/etc/secret</backend></rng>",
                "<q:commandline xmlns:q='http://libvirt.org/schemas/domain/qemu/1.0'><q:arg value='secret'/></q:commandline>"
            })
    void whatADeviceTakesFromTheHostNeedsConsentAndIsNotInATest(String device) throws InputException {
        RestoredDefinition restored = definition(device);
        restored.confirmReferences(Optional.empty(), "web");
        assertThat(restored.findings())
                .singleElement()
                .matches(finding ->
                        finding.is(Verdict.WARNING) && finding.text().toString().contains("secret"));

        RestoredDefinition again = definition(device);
        again.confirmReferences(Optional.of(definition(device).domain()), "web");
        assertThat(again.findings()).isEmpty();

        TestMachine.isolate(again, Instant.EPOCH);
        assertThat(again.domain().toXml()).doesNotContain("secret");
    }

    @Test
    void aDiskOfThePresentMachineCannotBecomeALog() throws InputException {
        RestoredDefinition restored = definition("<serial type='file'><source path='/images/web.img'/></serial>");
        restored.confirmReferences(
                Optional.of(definition("<disk><source file='/images/web.img'/></disk>")
                        .domain()),
                "web");

        assertThat(restored.findings()).extracting(Finding::id).containsExactly("host-resources");
        assertThat(restored.domain().toXml()).doesNotContain("/images/web.img");
    }

    @Test
    void aMissingNetworkIsAWarningUnlessAnotherTakesItsPlace() throws InputException {
        XmlElement domain = definition("<interface type='network'><source network='lan'/></interface>")
                .domain();
        HostFit host = new HostFit(
                XmlParser.parseTrusted(
                        "<capabilities><guest><os_type>hvm</os_type><arch name='x86_64'/></guest></capabilities>"),
                List.of(),
                List.of(),
                List.of());

        assertThat(host.apply(domain, "")).extracting(Finding::id).containsExactly("network-missing");
        assertThat(host.apply(domain, "default")).extracting(Finding::id).containsExactly("network-replaced");
        assertThat(new XmlPath("devices/interface/source/@network").get(domain)).isEqualTo("default");
    }

    private static RestoredDefinition definition(String devices) throws InputException {
        return new RestoredDefinition(
                BackupSet.empty("/backups"),
                BACKUP,
                ("<domain><name>web</name><os><type>hvm</type></os><devices>" + devices + "</devices></domain>")
                        .getBytes(UTF_8));
    }
}
