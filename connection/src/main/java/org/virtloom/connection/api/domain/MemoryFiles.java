package org.virtloom.connection.api.domain;

import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.ImageUses;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.calls.SavedStateGetXml;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** Looks at the files on a host that hold, or are to hold, a domain's memory. */
public record MemoryFiles(Driver driver) {
    /**
     * The machine that a file was saved from; empty if the host does not say. A restore then works or reports the
     * problem.
     */
    public CompletableFuture<Optional<MemoryFile.Origin>> origin(MemoryFile file) {
        return Futures.orElse(
                driver.call(new SavedStateGetXml(file.path()))
                        .thenApply(XmlParser::parseTrusted)
                        .thenApply(xml -> xml.childText("name")
                                .flatMap(name -> xml.childText("uuid")
                                        .map(uuid -> new MemoryFile.Origin(name, UUID.fromString(uuid.strip()))))),
                refusal -> true,
                Optional.empty());
    }

    /** A message that the file exists, or that a machine uses it; empty if the path is free. */
    public CompletableFuture<Text> use(MemoryFile file) {
        CompletableFuture<Optional<Text>> asVolume = new ImageSurvey(driver)
                .look(Set.of(file.path()))
                .thenApply(seen -> seen.volume(file.path())
                        .map(volume -> Pool.isTemporary(volume.pool())
                                ? Text.of("lifecycle.file.exists")
                                : Text.of("lifecycle.file.volume", volume.pool())));
        return user(file)
                .thenCombine(
                        asVolume,
                        (user, volume) -> user.map(name -> Text.of("lifecycle.file.used", name))
                                .or(() -> volume))
                .thenApply(use -> use.orElse(Text.NONE));
    }

    private CompletableFuture<Optional<String>> user(MemoryFile file) {
        return driver.call(new ListDomains(Flags.Listing.ALL))
                .thenCompose(refs -> Futures.all(refs.stream()
                        .map(ref -> isUsedBy(file, ref)
                                .thenApply(used -> Optional.of(ref.name()).filter(name -> used)))
                        .toList()))
                .thenApply(users -> users.stream().flatMap(Optional::stream).findFirst());
    }

    // A running domain's persistent XML can name other disks than its live XML. Parsing is asynchronous, since
    // thousands of documents must not block the driver's thread.
    private CompletableFuture<Boolean> isUsedBy(MemoryFile file, DomainRef ref) {
        CompletableFuture<Boolean> named = Futures.all((ref.id() < 0 ? Stream.of(0) : Stream.of(0, Flags.Xml.INACTIVE))
                        .map(flags -> driver.call(new DomainGetXml(ref, flags), Priority.BACKGROUND))
                        .toList())
                .thenApplyAsync(documents ->
                        documents.stream().map(XmlParser::parseTrusted).anyMatch(file::isNamedIn));
        return Futures.orElse(
                Futures.recover(
                        named,
                        refusal -> refusal.is(ErrorCode.OPERATION_TIMEOUT),
                        () -> new ImageUses(driver)
                                .imagesRunOn(ref)
                                .thenApply(images -> images.stream().anyMatch(file::isAt))),
                refusal -> refusal.is(ErrorCode.NO_DOMAIN),
                false);
    }
}
