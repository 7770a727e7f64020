package org.virtloom.model.creation;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/**
 * The state of the machine that is to be cloned.
 *
 * @param xml its persistent XML
 * @param nvram the file of its UEFI variables; empty when there is none
 * @param history how many snapshots and checkpoints it has
 */
public record CloneSource(Domain domain, String xml, String nvram, int history, StorageMap storage, List<Pool> pools) {
    /** A disk that cannot be shared between machines. */
    public record Disk(String target, Disks.Image image, boolean plain) {}

    public static List<Disk> disksIn(XmlElement domain) {
        return BackingChain.diskElements(domain).stream()
                .filter(Disks::isExclusive)
                .flatMap(disk -> Disks.chain(disk).stream()
                        .limit(1)
                        .map(image -> new Disk(
                                disk.childAttribute("target", "dev").orElse(""),
                                new Disks.Image(image.source(), image.format().isEmpty() ? "raw" : image.format()),
                                Stream.of("encryption", "source/encryption", "source/slices", "source/dataStore")
                                                .allMatch(path -> new XmlPath(path)
                                                        .element(disk)
                                                        .isEmpty())
                                        && !disk.attribute("device").equals(Optional.of("lun")))))
                .toList();
    }

    public List<Disk> disks() {
        return disksIn(XmlParser.parseTrusted(xml));
    }

    /** Why a disk cannot be cloned; empty when it can. */
    public Text obstacle(Disk disk) {
        if (!disk.plain()) {
            return Text.of("cloning.special");
        }
        // libvirt copies by the format that it detects, and a guest can write any header into a raw disk.
        return storage.volume(disk.image().source())
                .map(volume -> ImageHeader.of(volume, "").driverFormat())
                .map(found -> found.equals(disk.image().format())
                        ? Text.NONE
                        : Text.of("cloning.otherFormat", disk.image().format(), found))
                .orElseGet(() -> new Deletability(storage, List.of())
                        .obstacle(disk.image().source()));
    }
}
