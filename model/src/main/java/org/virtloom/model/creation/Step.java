package org.virtloom.model.creation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.virtloom.model.device.Disks;
import org.virtloom.model.media.CloudSeed;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.os.Download;
import org.virtloom.model.os.InstallTree;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.NewImage;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.WebAddress;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** One step to take before a new machine is defined. Each step can be undone. */
public sealed interface Step
        permits HostSetup, Step.Import, Step.Fetch, Step.Installer, Step.Seed, Step.Create, Step.Copy, Step.Redefine {
    /** A one-line description of the step. */
    Text words();

    /** The virsh commands that do the same. */
    List<List<String>> commands();

    /** Creates a volume from an image: uploads it if it is local, and unpacks and converts it if needed. */
    record Import(Medium medium, String pool, String name) implements Step {
        @Override
        public Text words() {
            return medium.importInWords(pool, name);
        }

        @Override
        public List<List<String>> commands() {
            return medium.importCommands(pool, name);
        }
    }

    /** Writes cloud-init's volume. */
    record Seed(CloudSeed seed, UUID instance, String pool, String name) implements Step {
        @Override
        public Text words() {
            return Text.of("creation.step.seed", name, pool, seed);
        }

        @Override
        public List<List<String>> commands() {
            return upload(pool, name, "SEED");
        }
    }

    /** Creates an empty volume, perhaps with a backing file. A base that is not downloaded yet has no format. */
    record Create(NewVolume volume, Optional<Disks.Image> base) implements Step {
        /** Once the base exists, returns this step with the base's format and at least the base's size. */
        public Create fittedTo(Volume below) {
            return new Create(
                    new NewVolume(
                            volume.pool(),
                            volume.name(),
                            Math.max(volume.capacityBytes(), below.size().capacity()),
                            volume.format()),
                    Optional.of(new Disks.Image(
                            below.path(), ImageHeader.of(below, "").driverFormat())));
        }

        public String toXml() {
            return base.isEmpty()
                    ? volume.toXml()
                    : new NewImage(new Disks.Image("/" + volume.name(), volume.format()), volume.capacityBytes(), base)
                            .toVolumeXml();
        }

        @Override
        public Text words() {
            return base.map(below -> Text.of(
                            "creation.step.overlay", volume.name(), volume.pool(), HostPaths.fileName(below.source())))
                    .orElseGet(() -> Text.of(
                            "creation.step.create", volume.name(), volume.pool(), new Size(volume.capacityBytes())));
        }

        @Override
        public List<List<String>> commands() {
            List<String> words = new ArrayList<>(List.of(
                    "vol-create-as",
                    "--pool",
                    volume.pool(),
                    "--name",
                    volume.name(),
                    Long.toString(volume.capacityBytes())));
            if (!volume.format().isEmpty()) {
                words.addAll(List.of("--format", volume.format()));
            }
            base.ifPresent(below -> words.addAll(List.of(
                    "--backing-vol",
                    below.source(),
                    "--backing-vol-format",
                    below.format().isEmpty() ? "FORMAT" : below.format())));
            return List.of(words);
        }
    }

    /** Copies an image with its whole backing chain, to a path or to {@code pool/volume}. */
    record Copy(String image, String to) implements Step {
        @Override
        public Text words() {
            return Text.of("creation.step.copy", HostPaths.fileName(image), to);
        }

        @Override
        public List<List<String>> commands() {
            return List.of(List.of("vol-clone", "--vol", image, "--newname", HostPaths.fileName(to)));
        }
    }

    /** Downloads an image into a pool. It stays there even if a later step fails. */
    record Fetch(Download download, String pool, String name) implements Step {
        @Override
        public Text words() {
            return Text.of("creation.step.fetch", download.url().toString(), pool);
        }

        @Override
        public List<List<String>> commands() {
            return upload(pool, name, "DOWNLOAD");
        }
    }

    /** Downloads an install tree's kernel and initrd, which the machine runs at its first start only. */
    record Installer(WebAddress tree, String architecture, String arguments, Pool pool, String kernel, String initrd)
            implements Step {
        @Override
        public Text words() {
            return Text.of("creation.step.installer", tree.toString());
        }

        @Override
        public List<List<String>> commands() {
            return Stream.of(upload(pool.name(), kernel, "KERNEL"), upload(pool.name(), initrd, "INITRD"))
                    .flatMap(List::stream)
                    .toList();
        }

        /** The machine stops when the installer reboots, since it would otherwise run the installer again. */
        public String firstStart(String xml, InstallTree found) {
            XmlElement domain = XmlParser.parseTrusted(xml);
            domain.removeChildren("bootloader");
            new XmlPath("os/kernel").set(domain, pool.imageOf(kernel));
            new XmlPath("os/initrd").set(domain, pool.imageOf(initrd));
            new XmlPath("os/cmdline").set(domain, (found.arguments() + " " + arguments).strip());
            new XmlPath("on_reboot").set(domain, "destroy");
            return domain.toXml();
        }

        /**
         * The XML for later starts: the persistent XML with libvirt's device addresses, and the planned boot settings.
         */
        public static String laterStarts(XmlElement saved, String planned) {
            XmlElement wanted = XmlParser.parseTrusted(planned);
            Stream.of("os/kernel", "os/initrd", "os/cmdline", "on_reboot", "bootloader")
                    .map(XmlPath::new)
                    .forEach(place -> place.set(saved, place.get(wanted)));
            return saved.toXml();
        }
    }

    /** Redefines the original of a linked clone, so that it uses its own overlays. */
    record Redefine(String name, String xml, List<String> overlays) implements Step {
        @Override
        public Text words() {
            return Text.of("creation.step.redefine", name);
        }

        @Override
        public List<List<String>> commands() {
            return List.of(List.of("define", "ORIGINAL"));
        }
    }

    static List<List<String>> upload(String pool, String name, String file) {
        return List.of(
                List.of("vol-create-as", "--pool", pool, "--name", name, "0"),
                List.of("vol-upload", "--pool", pool, "--vol", name, "--file", file, "--sparse"));
    }
}
