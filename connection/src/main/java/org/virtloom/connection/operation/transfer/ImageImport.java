package org.virtloom.connection.operation.transfer;

import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.virtloom.connection.api.storage.ImageCopies;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.VolumeResize;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.media.ImageContent;
import org.virtloom.connection.media.LocalBytes;
import org.virtloom.connection.media.Unpacking;
import org.virtloom.connection.media.VolumeBytes;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.storage.VolumeChecks;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.media.Compression;
import org.virtloom.model.media.ImageBytes;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.ShellWords;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/**
 * The step that makes a new volume from an image. The volume is removed again if the operation fails.
 *
 * <p>An image is unpacked on its way to the host. One that has to be converted goes to a scratch volume, from which the
 * host makes the qcow2 image.
 */
public record ImageImport(Steps steps) {
    private static final int HOST_PIECE = 8 << 20;

    private static final int SHRINK = 4;
    private static final Duration BUSY_PAUSE = Duration.ofSeconds(2);

    public Volume of(Medium medium, String pool, String name) {
        Volumes volumes = new Volumes(steps.driver());
        steps.requireNo("pool-cannot", medium.obstacleIn(volumes.pool(pool).join()));
        if (medium.isUsableAsItIs()) {
            return copy(medium, pool, name);
        }
        if (!medium.needsConversion()) {
            examine(medium, send(medium, pool, name));
        } else if (!convertsInPlace(medium, pool, name)) {
            Volume scratch = send(medium, pool, HostImages.scratchName("import"));
            ImageHeader header = examine(medium, scratch);
            convert(medium, header, probed(medium, scratch), pool, name);
            new HostImages(steps).removeScratch(scratch);
        }
        return volumes.describe(pool, name).join();
    }

    private Volume copy(Medium medium, String pool, String name) {
        if (medium.local().isPresent()) {
            Path file = medium.local().get();
            steps.requireNo("bad-file", Upload.obstacle(file));
            try {
                // The file may have been replaced since it was chosen.
                requireSame(medium, contentOf(medium, LocalBytes.of(medium)));
            } catch (IOException e) {
                throw Transfer.explain(file, e);
            }
            return new Upload(steps).of(file, pool, name);
        }
        String image = pool + "/" + name;
        steps.make(
                image,
                () -> new ImageCopies(steps.driver()).copy(medium.image(), image),
                made -> new ImageSurvey(steps.driver()).discard(image).join());
        return new Volumes(steps.driver()).describe(pool, name).join();
    }

    /** Converts an image on the host. Returns false if the image has to pass through this computer. */
    private boolean convertsInPlace(Medium medium, String pool, String name) {
        if (medium.local().isPresent() || medium.packing().isCompressed()) {
            return false;
        }
        HostImages images = new HostImages(steps);
        Volume seen = images.using(medium.image(), Function.identity());
        List<String> writers = new VolumeChecks(steps).writers(seen);
        steps.require(
                writers.isEmpty(), "image-in-use", Text.of("media.inUse", medium.fileName(), Listing.of(writers)));
        return images.using(medium.image(), original -> {
            ImageHeader header = examine(medium, original);
            // libvirt does not detect the format of a device, and would copy it as raw.
            boolean understood = isUnderstood(original);
            if (understood) {
                convert(medium, header, original, pool, name);
            }
            return understood;
        });
    }

    private Volume send(Medium medium, String pool, String name) {
        if (medium.local().isEmpty()) {
            return new HostImages(steps).using(medium.image(), original -> {
                VolumeBytes bytes = new VolumeBytes(steps.driver(), original);
                return unpack(medium, bytes.stream(HOST_PIECE), bytes.length(), pool, name);
            });
        }
        try {
            LocalBytes bytes = LocalBytes.of(medium);
            return unpack(medium, bytes.checkedStream(), bytes.length(), pool, name);
        } catch (IOException e) {
            throw Transfer.explain(medium.local().get(), e);
        }
    }

    private Volume unpack(Medium medium, InputStream stored, long length, String pool, String name) {
        Compression compression = medium.packing().compression();
        try (Counted counted = new Counted(stored);
                InputStream unpacked = Unpacking.of(compression, counted)) {
            // A pool opens the files that any image header names, so check the header before it is uploaded.
            byte[] start = unpacked.readNBytes(ImageHeader.LENGTH);
            ImageHeader.of(start, start.length, medium.fileName());
            return new Upload(steps)
                    .of(
                            new SequenceInputStream(new ByteArrayInputStream(start), unpacked),
                            () -> counted.bytes,
                            length,
                            pool,
                            name);
        } catch (IOException e) {
            throw refusal(medium, Unpacking.explain(e, compression, medium.image()));
        } catch (InputException e) {
            throw refusal(medium, e.text());
        }
    }

    /** Checks the unpacked image on the host, and throws if it is incomplete. */
    private ImageHeader examine(Medium medium, Volume volume) {
        ImageContent content = contentOf(medium, new VolumeBytes(steps.driver(), volume));
        requireSame(medium, content);
        if (content.header().format().equals("raw")
                && medium.packing().isCompressed()
                && Compression.unpackedName(medium.fileName()).matches("(?i).*\\.vhd")) {
            throw refusal(medium, Text.of("media.noFooter"));
        }
        return content.header();
    }

    // libvirt converts from the format that the pool detected, and a pool cannot refresh while it builds a volume.
    private Volume probed(Medium medium, Volume scratch) {
        Volume now = scratch;
        while (!isUnderstood(now)) {
            boolean refreshed = new Pools(steps.driver())
                    .refreshUnlessBuilding(steps.call(new PoolLookup(scratch.pool())))
                    .join();
            now = new Volumes(steps.driver())
                    .describe(scratch.pool(), scratch.name())
                    .join();
            if (!refreshed) {
                steps.begin(Text.of("media.step.waiting", scratch.pool()));
                steps.pause(BUSY_PAUSE);
            } else if (!isUnderstood(now)) {
                throw refusal(
                        medium,
                        Text.of(
                                "media.notUnderstood",
                                now.format(),
                                ShellWords.join(List.of(
                                        "qemu-img",
                                        "convert",
                                        "-O",
                                        "qcow2",
                                        medium.fileName(),
                                        medium.importedName()))));
            }
        }
        return now;
    }

    private boolean isUnderstood(Volume volume) {
        return volume.backing().isEmpty()
                && ImageHeader.of(volume, "")
                        .driverFormat()
                        .equals(headerAtStart(volume).driverFormat());
    }

    private ImageHeader headerAtStart(Volume volume) {
        VolumeBytes bytes = new VolumeBytes(steps.driver(), volume);
        try {
            return ImageHeader.of(bytes.read(0, ImageHeader.LENGTH), bytes.length(), volume.name());
        } catch (InputException e) {
            throw new ExplainedException(e.text(), "");
        }
    }

    private void convert(Medium medium, ImageHeader header, Volume original, String pool, String name) {
        steps.begin(Text.of("media.step.converting", medium.fileName()));
        new HostImages(steps)
                .convert(original, new NewVolume(pool, name, original.size().capacity(), "qcow2"));
        // libvirt treats a fixed VHD as raw, so the VHD footer has become part of the disk and must be cut off.
        if (header.format().equals("vpc") && !original.format().equals("vpc")) {
            steps.call(new VolumeResize(
                    new Volumes(steps.driver()).lookUp(pool, name).join(), header.capacity(), SHRINK));
        }
    }

    private static void requireSame(Medium medium, ImageContent now) {
        String was = medium.header().driverFormat();
        // The footer of a compressed VHD is visible only after unpacking.
        boolean footerFound = medium.packing().isCompressed()
                && was.equals("raw")
                && now.header().format().equals("vpc");
        if (now.compression() != Compression.NONE
                || !(now.header().driverFormat().equals(was) || footerFound)) {
            throw refusal(medium, Text.of("media.changed"));
        }
    }

    private static ImageContent contentOf(Medium medium, ImageBytes bytes) {
        try {
            return ImageContent.of(bytes, medium.fileName());
        } catch (InputException e) {
            throw refusal(medium, e.text());
        }
    }

    private static ExplainedException refusal(Medium medium, Text cause) {
        return new ExplainedException(UserFiles.about(medium.fileName(), cause), "");
    }

    /** Counts the stored bytes for the progress, since the unpacked size is not known. */
    private static final class Counted extends FilterInputStream {
        private long bytes;

        Counted(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] into, int at, int most) throws IOException {
            int count = in.read(into, at, most);
            bytes += Math.max(0, count);
            return count;
        }
    }
}
