package org.virtloom.connection.api.creation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.GetCapabilities;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.files.QemuAccount;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.creation.Placement;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.uri.Transport;
import org.virtloom.model.xml.XmlParser;

/** Finds out whether a host already has a local image: as the same file, or as a copy in a pool. */
public record Placements(Driver driver, Endpoint endpoint) {
    private static final int SAMPLES = 8;
    private static final int SAMPLE_BYTES = 64 << 10;

    public CompletableFuture<Placement> of(Medium medium) {
        if (medium.local().isEmpty() || !medium.isUsableAsItIs()) {
            return completedFuture(new Placement(Placement.Kind.ELSEWHERE, medium));
        }
        Path file = medium.local().get();
        LibvirtUri uri = endpoint.uri();
        boolean here =
                uri.transport() == Transport.UNIX && Set.of("qemu", "xen").contains(uri.driver());
        return (here ? inPlace(file) : completedFuture(Optional.<Medium>empty()))
                .thenCompose(same -> same.map(found -> completedFuture(new Placement(Placement.Kind.IN_PLACE, found)))
                        .orElseGet(() -> inPool(medium, file)
                                .thenApply(copy -> copy.map(found -> new Placement(Placement.Kind.IN_POOL, found))
                                        .orElseGet(() -> new Placement(
                                                here ? Placement.Kind.UNREADABLE : Placement.Kind.ELSEWHERE,
                                                medium)))));
    }

    // A local socket may be forwarded to another computer, so check that the daemon reads the same bytes.
    private CompletableFuture<Optional<Medium>> inPlace(Path file) {
        return driver.call(new GetCapabilities())
                .thenApplyAsync(xml -> QemuAccount.in(XmlParser.parseTrusted(xml))
                        .map(account -> account.canRead(file, endpoint.environment()))
                        .orElse(true))
                .thenCompose(readable -> readable ? ifSame(file, file.toString()) : completedFuture(Optional.empty()));
    }

    // Only a disc can be shared by several machines. An earlier copy may have a number in its name.
    private CompletableFuture<Optional<Medium>> inPool(Medium medium, Path file) {
        if (!medium.header().isDisc()) {
            return completedFuture(Optional.empty());
        }
        Pattern names = Pattern.compile(
                Pattern.quote(medium.fileName().replaceFirst("(?i)\\.iso$", "")) + "(-\\d+)?\\.(?i)iso");
        return new HostChoices(driver)
                .mediaImages()
                .thenCompose(paths -> Futures.all(paths.stream()
                        .filter(path -> names.matcher(HostPaths.fileName(path)).matches())
                        .map(path -> ifSame(file, path))
                        .toList()))
                .thenApply(found -> found.stream().flatMap(Optional::stream).findFirst());
    }

    private CompletableFuture<Optional<Medium>> ifSame(Path file, String image) {
        long length = file.toFile().length();
        CompletableFuture<Boolean> same = new ImageSurvey(driver)
                .within(
                        Set.of(image),
                        storage -> storage.volume(image)
                                .map(volume -> new Volumes(driver)
                                        .lookUp(volume.pool(), volume.name())
                                        .thenCompose(ref -> hasSameSamples(ref, file, length)))
                                .orElseGet(() -> completedFuture(false)));
        return Futures.orElse(
                same.thenCompose(is -> is
                        ? new Creation(driver).inspect(image).thenApply(Optional::of)
                        : completedFuture(Optional.<Medium>empty())),
                refusal -> true,
                Optional.empty());
    }

    /** Compares samples. The first includes a disc's creation time. The last reads past the end, to compare lengths. */
    private CompletableFuture<Boolean> hasSameSamples(VolumeRef volume, Path file, long length) {
        long last = Math.max(0, length - SAMPLE_BYTES / 2);
        return Futures.all(LongStream.range(0, SAMPLES)
                        .map(index -> last * index / (SAMPLES - 1))
                        .mapToObj(offset -> {
                            ByteArrayOutputStream there = new ByteArrayOutputStream();
                            return driver.openStream(
                                            new VolumeDownload(volume, offset, SAMPLE_BYTES, 0), there::writeBytes)
                                    .thenCompose(DataStream::ended)
                                    .thenApplyAsync(done -> hasAt(file, offset, there.toByteArray()));
                        })
                        .toList())
                .thenApply(equal -> !equal.contains(false));
    }

    private static boolean hasAt(Path file, long offset, byte[] bytes) {
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(offset);
            return Arrays.equals(in.readNBytes(SAMPLE_BYTES), bytes);
        } catch (IOException unreadable) {
            return false;
        }
    }
}
