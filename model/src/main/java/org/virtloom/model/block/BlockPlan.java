package org.virtloom.model.block;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** A block job that is about to be started. Positions in the chain count from the active image, which is 0. */
public sealed interface BlockPlan {
    BackingChain chain();

    BlockJob.Kind kind();

    /** The chain once the job has ended, after the pivot if it needs one. */
    List<Disks.Image> after();

    /** The image that the data goes into. */
    Disks.Image written();

    /** The images that the data comes from. */
    List<Disks.Image> read();

    /** The virsh arguments, without those that all block jobs share. */
    List<String> virshWords();

    /** Why the job is not possible for this disk or request; empty if it is possible. */
    default Text obstacle() {
        if (this instanceof Copy copy) {
            return chain().shareable() ? Text.of("blocks.cannot.shareable", chain().target()) : copy.formatObstacle();
        }
        return chain().readOnly() ? Text.of("blocks.cannot.readOnly", chain().target()) : Text.NONE;
    }

    default String virshCommand(LibvirtUri uri, Domain domain, long bandwidth, boolean pivot) {
        List<String> words = new ArrayList<>(virshWords());
        if (bandwidth > 0) {
            words.addAll(List.of("--bandwidth", Long.toString(bandwidth), "--bytes"));
        }
        if (pivot && kind().needsPivot()) {
            words.add("--pivot");
        }
        return VirshCommand.on(uri, domain, words);
    }

    /**
     * Copies a disk to a new image, or just its active image if {@code shallow}.
     *
     * @param reuse whether the destination exists, and is overwritten
     * @param newVolumeIn the pool that must first make the destination, since it holds no files; or empty
     */
    record Copy(BackingChain chain, Disks.Image written, boolean shallow, boolean reuse, String newVolumeIn)
            implements BlockPlan {
        @Override
        public BlockJob.Kind kind() {
            return BlockJob.Kind.COPY;
        }

        @Override
        public List<Disks.Image> after() {
            return Stream.concat(Stream.of(written), chain.images().stream().skip(read().size()))
                    .toList();
        }

        @Override
        public List<Disks.Image> read() {
            return shallow ? chain.images().subList(0, 1) : chain.images();
        }

        public boolean toDevice() {
            return HostPaths.isSpecial(written.source());
        }

        /** Whether the copy overwrites an existing file or device. */
        public boolean overwrites() {
            return newVolumeIn.isEmpty() && (reuse || toDevice());
        }

        public Text formatObstacle() {
            boolean raw = written.format().equals("raw");
            // The new volume is as large as the disk, which leaves no room for qcow2's own tables.
            if (!newVolumeIn.isEmpty() && !raw) {
                return Text.of("blocks.copy.rawDevice");
            }
            return shallow && raw ? Text.of("blocks.copy.rawShallow") : Text.NONE;
        }

        public String destinationXml() {
            XmlElement disk = XmlParser.newElement("disk");
            Disks.Source.path(written.source()).writeTo(disk);
            disk.add("driver").setAttribute("type", written.format());
            return disk.toXml();
        }

        @Override
        public List<String> virshWords() {
            return Stream.of(
                            "blockcopy",
                            chain.target(),
                            "--dest",
                            written.source(),
                            "--format",
                            written.format(),
                            "--transient-job",
                            shallow ? "--shallow" : "",
                            reuse && !toDevice() ? "--reuse-external" : "",
                            toDevice() ? "--blockdev" : "")
                    .filter(word -> !word.isEmpty())
                    .toList();
        }
    }

    /** Merges the images from {@code top} down into {@code base}, and removes them from the chain. */
    record Commit(BackingChain chain, int top, int base) implements BlockPlan {
        @Override
        public BlockJob.Kind kind() {
            return top == 0 ? BlockJob.Kind.ACTIVE_COMMIT : BlockJob.Kind.COMMIT;
        }

        @Override
        public List<Disks.Image> after() {
            return without(chain, top, base);
        }

        @Override
        public Disks.Image written() {
            return chain.images().get(base);
        }

        @Override
        public List<Disks.Image> read() {
            return chain.images().subList(top, base);
        }

        @Override
        public List<String> virshWords() {
            List<String> words = new ArrayList<>(List.of("blockcommit", chain.target(), "--base", chain.nameOf(base)));
            words.addAll(top == 0 ? List.of("--active") : List.of("--top", chain.nameOf(top)));
            return words;
        }
    }

    /**
     * Pulls the data of all images above {@code base} into the active image. If {@code base} is past the end of the
     * chain, no backing image remains.
     */
    record Pull(BackingChain chain, int base) implements BlockPlan {
        @Override
        public BlockJob.Kind kind() {
            return BlockJob.Kind.PULL;
        }

        @Override
        public List<Disks.Image> after() {
            return without(chain, 1, base);
        }

        @Override
        public Disks.Image written() {
            return chain.active().image();
        }

        @Override
        public List<Disks.Image> read() {
            return chain.images().subList(1, base);
        }

        public Optional<String> baseName() {
            return base < chain.layers().size() ? Optional.of(chain.nameOf(base)) : Optional.empty();
        }

        @Override
        public List<String> virshWords() {
            List<String> words = new ArrayList<>(List.of("blockpull", chain.target()));
            baseName().ifPresent(name -> words.addAll(List.of("--base", name)));
            return words;
        }
    }

    private static List<Disks.Image> without(BackingChain chain, int from, int until) {
        List<Disks.Image> images = new ArrayList<>(chain.images());
        images.subList(from, until).clear();
        return List.copyOf(images);
    }
}
