package org.virtloom.connection.api.snapshot;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.CheckpointCreate;
import org.virtloom.connection.calls.CheckpointDelete;
import org.virtloom.connection.calls.CheckpointGetXml;
import org.virtloom.connection.calls.CheckpointRef;
import org.virtloom.connection.calls.JobFlags;
import org.virtloom.connection.calls.ListCheckpoints;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** A domain's checkpoints. No event reports a change to them. */
public record Checkpoints(Driver driver) {
    /** Parents come before their children. */
    public CompletableFuture<List<String>> names(Domain domain) {
        return driver.call(new ListCheckpoints(Refs.to(domain), JobFlags.CHECKPOINTS_PARENTS_FIRST))
                .thenApply(refs -> refs.stream().map(CheckpointRef::name).toList());
    }

    /** Parents come before their children. */
    public CompletableFuture<List<Checkpoint>> list(Domain domain) {
        return names(domain)
                .thenCompose(names -> Futures.all(
                        names.stream().map(name -> find(domain, name)).toList()))
                .thenApply(found -> found.stream().flatMap(Optional::stream).toList());
    }

    /** Empty on a host that has no checkpoints at all. */
    public CompletableFuture<List<Checkpoint>> listIfOffered(Domain domain) {
        return Futures.orElse(list(domain), LibvirtException::isUnsupported, List.of());
    }

    public CompletableFuture<Optional<Checkpoint>> find(Domain domain, String name) {
        return Futures.orElse(
                driver.call(new CheckpointGetXml(ref(domain, name), JobFlags.CHECKPOINT_XML_NO_DOMAIN))
                        .thenApplyAsync(xml -> Optional.of(Checkpoint.of(XmlParser.parseTrusted(xml)))),
                refusal -> refusal.is(ErrorCode.NO_CHECKPOINT),
                Optional.empty());
    }

    public CompletableFuture<Done> delete(Domain domain, String name, Checkpoint.Removal removal) {
        return driver.call(new CheckpointDelete(
                ref(domain, name),
                (removal.children() ? JobFlags.CHECKPOINT_DELETE_CHILDREN : 0)
                        | (removal.metadataOnly() ? JobFlags.CHECKPOINT_DELETE_METADATA_ONLY : 0)));
    }

    /** Records in a checkpoint how its backup ended. This works on a stopped domain too. */
    public CompletableFuture<Done> mark(Domain domain, String name, BackupRecord.State state) {
        return amend(domain, name, backup -> backup.in(state));
    }

    /** Changes the backup record in a checkpoint's description. */
    public CompletableFuture<Done> amend(Domain domain, String name, UnaryOperator<BackupRecord> change) {
        return driver.call(new CheckpointGetXml(ref(domain, name), JobFlags.CHECKPOINT_XML_SECURE))
                .thenApply(XmlParser::parseTrusted)
                .thenCompose(xml -> {
                    BackupRecord backup = Checkpoint.of(xml)
                            .backup()
                            .orElseThrow(() -> new ExplainedException(Text.of("backups.changed", name), ""));
                    xml.ensure("description").setText(change.apply(backup).description());
                    return driver.call(
                            new CheckpointCreate(Refs.to(domain), xml.toXml(), JobFlags.CHECKPOINT_REDEFINE));
                })
                .thenApply(redefined -> Done.DONE);
    }

    private static CheckpointRef ref(Domain domain, String name) {
        return new CheckpointRef(name, Refs.to(domain));
    }
}
