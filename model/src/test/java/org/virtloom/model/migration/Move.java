package org.virtloom.model.migration;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.host.HostMemory;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.InputException;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** A migration that passes every check, until a test changes something about it. */
final class Move {
    static final UUID ID = new UUID(1, 2);
    static final long GIB = 1L << 30;
    static final String DISK = "/images/a.qcow2";

    DomainStatus status = new DomainStatus(DomainState.RUNNING, StateReason.UNKNOWN);
    boolean autostart;
    boolean managedSave;
    String settings = "";
    String devices = "";
    String cache = "none";
    String backing = "";
    int snapshots;
    int checkpoints;
    List<String> busyDisks = List.of();
    List<Volume> imagesHere = List.of(image(DISK, 10, "9000.5"));

    String hostThere = "<uuid>west</uuid><cpu><model>Skylake</model></cpu>";
    List<Destination.Resident> residents = List.of();
    Optional<HostMemory> memory = Optional.of(new HostMemory(16 * GIB, 8 * GIB));
    HostAnswer emulator = HostAnswer.YES;
    HostAnswer cpu = HostAnswer.YES;
    Destination.Networks networks =
            new Destination.Networks(Optional.of(Map.of("lan", true, "off", false)), Set.of("br0"), true, true);
    List<Volume> imagesThere = imagesHere;
    long freeThere = 100 * GIB;

    HostAnswer source = HostAnswer.YES;
    long promised;
    List<MachineFile> state = List.of();
    Set<MachineFile.Kind> unreadState = Set.of();
    Optional<XmlElement> commonCpu = Optional.empty();
    List<String> oldCopiesThere = List.of();
    List<String> missingSecrets = List.of();
    boolean twinHasHistory;
    MigrationOptions options = MigrationOptions.safeFor(domain(), uri("east"), uri("west"));

    static Volume image(String path, long gibibytes, String changed) {
        return new Volume(
                "images", HostPaths.fileName(path), path, "qcow2", new ImageSize(gibibytes * GIB, GIB), "", changed);
    }

    static LibvirtUri uri(String host) {
        try {
            return LibvirtUri.parse("qemu+ssh://" + host + ".invalid/system");
        } catch (InputException e) {
            throw new AssertionError(e);
        }
    }

    Move shutOff() {
        status = new DomainStatus(DomainState.SHUT_OFF, StateReason.UNKNOWN);
        options = options.with(MigrationOptions.Mode.OFFLINE);
        return this;
    }

    Move copyTo(String path) {
        options = options.copying(Map.of("vda", path));
        return this;
    }

    Move choose(MigrationOption option, String value) {
        options = options.with(option, value);
        return this;
    }

    Move incrementally() {
        backing = "<backingStore type='file'><format type='qcow2'/><source file='/images/base'/></backingStore>";
        imagesHere = List.of(image(DISK, 10, "9000.5"), image("/images/base", 10, "1.5"));
        return copyTo("/images/copy").choose(MigrationOption.INCREMENTAL, "on");
    }

    Domain domain() {
        return new Domain(ID, "web", 1, status, true, autostart, managedSave);
    }

    MigrationChecks checks() {
        XmlElement xml = XmlParser.parseTrusted("""
                <domain type='kvm'><name>web</name><memory unit='GiB'>4</memory>%s<devices>
                  <disk type='file' device='disk'><driver type='qcow2' cache='%s'/><source file='%s'/><target dev='vda'/>%s</disk>%s
                </devices></domain>""".formatted(settings, cache, DISK, backing, devices));
        SourceFacts sourceFacts = new SourceFacts(
                new MoveMarks.HostName("east", "", "east"),
                host("<uuid>east</uuid><cpu><model>Skylake</model></cpu>"),
                domain(),
                xml,
                xml,
                xml,
                snapshots,
                checkpoints,
                busyDisks,
                imagesHere.stream().collect(Collectors.toMap(Volume::path, Volume::size)),
                Stream.concat(MachineImages.of(xml, List.of(), storage(imagesHere)).stream(), state.stream())
                        .toList(),
                unreadState,
                storage(imagesHere));
        Destination destination = new Destination(
                new MoveMarks.HostName("west", "", "west"),
                host(hostThere),
                residents,
                memory,
                emulator,
                cpu,
                commonCpu,
                networks,
                List.of(),
                storage(imagesThere),
                new Destination.StateFolders(Optional.of("/images"), Optional.of("/tpm")),
                oldCopiesThere,
                missingSecrets,
                twinHasHistory);
        return new MigrationChecks(
                new MigrationFacts(sourceFacts, destination), options, source, destination.storage(), promised);
    }

    private static XmlElement host(String content) {
        return XmlParser.parseTrusted("<capabilities><host>" + content + "</host></capabilities>");
    }

    private StorageMap storage(List<Volume> images) {
        return new StorageMap(
                List.of(), images, List.of(new StorageMap.Folder("/images", "images", freeThere, false)), Map.of());
    }
}
