package org.virtloom.connection.api.domain;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.ImageUses;
import org.virtloom.connection.calls.DomainCoreDump;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainRestoreFromFile;
import org.virtloom.connection.calls.DomainSaveToFile;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GuestFlags;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.calls.SavedStateGetXml;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DumpFormat;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** Writes a domain's memory to files on its host, and reads it back. */
public record MemoryFiles(Driver driver) {
    /** The domain that a file was saved from. */
    public record Origin(String name, String uuid) {}

    public CompletableFuture<Done> save(Domain domain, MemoryFile file) {
        return driver.call(new DomainSaveToFile(Refs.to(domain), file.path()));
    }

    public CompletableFuture<Done> dump(Domain domain, MemoryFile file, DumpFormat format) {
        return driver.call(
                new DomainCoreDump(Refs.to(domain), file.path(), format.code(), GuestFlags.DUMP_MEMORY_ONLY));
    }

    public CompletableFuture<Done> restore(MemoryFile file) {
        return driver.call(new DomainRestoreFromFile(file.path()));
    }

    /** Empty when the host will not tell; restoring then either works or says what is wrong with the file. */
    public CompletableFuture<Optional<Origin>> origin(MemoryFile file) {
        return Futures.orElse(
                driver.call(new SavedStateGetXml(file.path()))
                        .thenApply(XmlParser::parseTrusted)
                        .thenApply(xml -> xml.childText("name")
                                .map(name ->
                                        new Origin(name, xml.childText("uuid").orElse("")))),
                refusal -> true,
                Optional.empty());
    }

    /**
     * Fails with an {@link InputException} when the file exists, or a machine names it. libvirt overwrites without
     * asking.
     */
    public CompletableFuture<Done> requireUnused(MemoryFile file) {
        CompletableFuture<Optional<Text>> asVolume = new ImageSurvey(driver)
                .look(Set.of(file.path()))
                .thenApply(seen -> seen.volume(file.path())
                        .map(volume -> volume.pool().startsWith(Pool.TEMPORARY)
                                ? Text.of("lifecycle.file.exists")
                                : Text.of("lifecycle.file.volume", volume.pool())));
        return user(file)
                .thenCombine(
                        asVolume,
                        (user, volume) -> user.map(name -> Text.of("lifecycle.file.used", name))
                                .or(() -> volume))
                .thenCompose(use ->
                        use.isPresent() ? failedFuture(new InputException(use.get())) : completedFuture(Done.DONE));
    }

    private CompletableFuture<Optional<String>> user(MemoryFile file) {
        return driver.call(new ListDomains(Flags.Listing.ALL))
                .thenCompose(refs -> Futures.all(refs.stream()
                        .map(ref -> isUsedBy(file, ref)
                                .thenApply(used -> Optional.of(ref.name()).filter(name -> used)))
                        .toList()))
                .thenApply(users -> users.stream().flatMap(Optional::stream).findFirst());
    }

    // A running domain's saved configuration can name other disks than it runs with. Parsing is asynchronous, since
    // thousands of documents must not hold up the driver's thread.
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
