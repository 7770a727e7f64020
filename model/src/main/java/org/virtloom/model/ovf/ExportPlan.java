package org.virtloom.model.ovf;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.creation.CloneSource;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.TpmState;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.storage.VolumeAction;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.model.xml.XmlParser;

/**
 * What goes into the OVA of a machine, and what does not.
 *
 * @param xml its saved document
 * @param disks in the order in which they boot
 */
public record ExportPlan(String xml, List<Disk> disks, List<Finding> findings) {
    /**
     * A disk to export.
     *
     * @param scratchPool where the host writes it out as raw; empty for a disk that is raw already
     */
    public record Disk(String target, String bus, String image, Volume volume, Optional<Pool> scratchPool) {}

    /** The images that must be looked up before {@link #of} is called. */
    public static Set<String> imagesIn(XmlElement domain) {
        return BackingChain.diskElements(domain).stream()
                .filter(ExportPlan::isExported)
                .flatMap(disk -> Disks.chain(disk).stream())
                .map(Disks.Image::source)
                .collect(Collectors.toSet());
    }

    public static ExportPlan of(Domain machine, String xml, StorageMap storage, List<Pool> pools) {
        XmlElement domain = XmlParser.parseTrusted(xml);
        List<Disk> disks = new ArrayList<>();
        List<Finding> findings = new ArrayList<>();
        for (XmlElement element : BackingChain.diskElements(domain).stream()
                .filter(ExportPlan::isExported)
                .sorted(Comparator.comparing(disk -> XmlNumbers.whole(
                                disk.childAttribute("boot", "order").orElse(""))
                        .orElse(Long.MAX_VALUE)))
                .toList()) {
            try {
                Disk disk = plan(domain, element, storage, pools);
                disks.add(disk);
                disk.scratchPool()
                        .filter(pool -> pool.availableBytes() > 0
                                && pool.availableBytes() < disk.volume().size().allocation())
                        .ifPresent(pool -> findings.add(Finding.of(
                                "space-short",
                                Verdict.WARNING,
                                Text.of(
                                        "export.noRoom",
                                        disk.target(),
                                        new Size(disk.volume().size().allocation()),
                                        pool.name(),
                                        new Size(pool.availableBytes())))));
            } catch (InputException obstacle) {
                findings.add(Finding.of(
                        "disk-unreadable",
                        Verdict.BLOCKER,
                        Text.of("export.disk", targetOf(element), obstacle.text())));
            }
        }
        if (machine.managedSave()) {
            findings.add(
                    new Finding("managed-save", Verdict.WARNING, Text.of("export.saved"), Text.of("cloning.savedFix"))
                            .fixedBy(Fix.Change.START_AND_SHUT_DOWN.of()));
        }
        findings.addAll(leftOut(domain));
        return new ExportPlan(xml, List.copyOf(disks), Finding.worstFirst(findings));
    }

    /** The base name of the archive's members. Other programs need it to be short and in ASCII. */
    public String stem() {
        String name = XmlParser.parseTrusted(xml)
                .childText("name")
                .orElse("")
                .replaceAll("[^A-Za-z0-9_.-]+", "_")
                .replaceFirst("^[._-]+", "");
        return name.isEmpty() ? "machine" : name.substring(0, Math.min(name.length(), 60));
    }

    public List<Text> words() {
        return disks.stream()
                .map(disk ->
                        Text.of("export.step.disk", disk.target(), disk.volume().name()))
                .toList();
    }

    private static Disk plan(XmlElement domain, XmlElement element, StorageMap storage, List<Pool> pools)
            throws InputException {
        String target = targetOf(element);
        CloneSource.Disk disk = CloneSource.disksIn(domain).stream()
                .filter(each -> each.target().equals(target))
                .findFirst()
                .orElseThrow();
        String image = disk.image().source();
        require(disk.plain(), Text.of("export.special"));
        Volume volume = storage.volume(image)
                .orElseThrow(() -> new InputException(new Deletability(storage, List.of()).obstacle(image)));
        Optional<Pool> own =
                pools.stream().filter(pool -> pool.name().equals(volume.pool())).findFirst();
        require(
                own.map(pool -> pool.can(VolumeAction.TRANSFER)).orElse(true),
                Text.of("storage.poolCannot", volume.pool()));
        require(volume.size().capacity() > 0, Text.of("export.empty"));
        String bus = element.childAttribute("target", "bus").orElse("");
        String location = volume.pathOrLocation();
        if (disk.image().format().equals("raw")) {
            return new Disk(target, bus, location, volume, Optional.empty());
        }
        // libvirt converts by the format and backing files in the image headers, which may differ from the domain XML.
        require(
                volume.format().equals(disk.image().format()),
                Text.of(
                        "export.otherFormat",
                        disk.image().format(),
                        ImageHeader.of(volume, "").driverFormat()));
        require(followsHeaders(element, storage), Text.of("export.otherChain"));
        Pool scratch = pools.stream()
                .filter(pool -> pool.holdsFiles() && !pool.isTemporary())
                .max(Comparator.<Pool, Boolean>comparing(pool -> pool.name().equals(volume.pool())
                                && pool.availableBytes() > volume.size().allocation())
                        .thenComparingLong(Pool::availableBytes))
                .orElseThrow(() -> new InputException(Text.of("export.noPool")));
        return new Disk(target, bus, location, volume, Optional.of(scratch));
    }

    private static boolean followsHeaders(XmlElement disk, StorageMap storage) {
        List<Disks.Image> chain = Disks.chain(disk);
        return IntStream.range(0, chain.size()).allMatch(level -> {
            String named = storage.volume(chain.get(level).source())
                    .map(Volume::backing)
                    .orElse("");
            return level + 1 < chain.size()
                    ? storage.isSame(named, chain.get(level + 1).source())
                    : named.isEmpty() || !BackingChain.isListedInFull(disk);
        });
    }

    private static List<Finding> leftOut(XmlElement domain) {
        List<Finding> found = new ArrayList<>();
        for (XmlElement disk : BackingChain.diskElements(domain)) {
            if (!isExported(disk) && !Disks.chain(disk).isEmpty()) {
                found.add(
                        isDrive(disk)
                                ? Finding.of(
                                        "disc-left-out",
                                        Verdict.NOTE,
                                        Text.of("export.discLeftOut", HostPaths.fileName(Disks.location(disk))))
                                : Finding.of(
                                        "disk-left-out",
                                        Verdict.WARNING,
                                        Text.of("export.diskLeftOut", targetOf(disk))));
            }
        }
        if (!TpmState.allOf(domain).isEmpty()) {
            found.add(Finding.of("tpm-left-out", Verdict.WARNING, Text.of("export.tpm")));
        }
        DomainOutline outline = DomainOutline.of(domain);
        if (!outline.architecture().matches("x86_64|i686|")) {
            found.add(Finding.of(
                    "other-architecture", Verdict.WARNING, Text.of("export.architecture", outline.architecture())));
        }
        if (domain.child("os", "kernel").isPresent()) {
            found.add(Finding.of("kernel-left-out", Verdict.WARNING, Text.of("export.kernel")));
        }
        if (outline.uefi()) {
            found.add(Finding.of("uefi-variables-left-out", Verdict.NOTE, Text.of("export.variables")));
        }
        return found;
    }

    private static boolean isExported(XmlElement disk) {
        return Disks.isExclusive(disk) && !isDrive(disk) && !Disks.chain(disk).isEmpty();
    }

    private static boolean isDrive(XmlElement disk) {
        return Set.of("cdrom", "floppy").contains(disk.attribute("device").orElse(""));
    }

    private static String targetOf(XmlElement disk) {
        return disk.childAttribute("target", "dev").orElse("");
    }

    private static void require(boolean holds, Text otherwise) throws InputException {
        if (!holds) {
            throw new InputException(otherwise);
        }
    }
}
