package org.virtloom.model.creation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.virtloom.model.device.Disks;
import org.virtloom.model.media.CloudSeed;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.NewImage;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/** One thing to do before a new machine is defined. Each can be taken back. */
public sealed interface Step {
    /** What it does, as a line of a list. */
    Text words();

    /** The virsh commands that do the same. */
    List<List<String>> commands();

    /** Makes a volume from an image: sends it if it is on this computer, and unpacks and converts it as it needs. */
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

    /** Makes an empty volume, perhaps on top of an image. */
    record Create(NewVolume volume, Optional<Disks.Image> base) implements Step {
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
            base.ifPresent(below ->
                    words.addAll(List.of("--backing-vol", below.source(), "--backing-vol-format", below.format())));
            return List.of(words);
        }
    }

    /** Copies an image with all that is behind it, to a path or to {@code pool/volume}. */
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

    /** Starts a network that the machine needs. */
    record StartNetwork(String name, UUID uuid) implements Step {
        @Override
        public Text words() {
            return Text.of("networks.start", name);
        }

        @Override
        public List<List<String>> commands() {
            return List.of(List.of("net-start", "--network", name));
        }
    }

    /** Moves the original of a linked clone onto overlays of its own. */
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
