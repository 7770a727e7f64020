package org.virtloom.connection.api.creation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainXmlToNative;
import org.virtloom.connection.calls.ListCheckpoints;
import org.virtloom.connection.calls.ListSnapshots;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.creation.CloneSource;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Reads the facts that are needed to plan a clone. */
public record Cloning(Driver driver) {
    private static final Pattern VARIABLES = Pattern.compile("\"filename\":\"(/[^\"\\\\]*_VARS\\.\\w+)\"");

    public CompletableFuture<CloneSource> survey(Domain domain) {
        DomainRef ref = Refs.to(domain);
        CompletableFuture<Integer> records = history(ref);
        CompletableFuture<List<Pool>> choices = new HostChoices(driver).pools();
        CompletableFuture<String> xml = new Definitions(driver).saved(ref);
        CompletableFuture<String> nvram = xml.thenCompose(this::variablesFile);
        CompletableFuture<StorageMap> storage = new ImageSurvey(driver)
                .wholeHost(domain.uuid(), nvram.thenApply(file -> file.isEmpty() ? Set.of() : Set.of(file)));
        return CompletableFuture.allOf(records, choices, storage)
                .thenApply(all -> new CloneSource(
                        domain,
                        xml.join(),
                        storage.join().volume(nvram.join()).isPresent() ? nvram.join() : "",
                        records.join(),
                        storage.join(),
                        choices.join()));
    }

    /** The number of its snapshots and checkpoints. */
    public CompletableFuture<Integer> history(DomainRef ref) {
        return Definitions.count(driver.call(new ListSnapshots(ref)))
                .thenCombine(Definitions.count(driver.call(new ListCheckpoints(ref, 0))), Integer::sum);
    }

    // Before 9.2, libvirt chooses the firmware at each start, and only the command line that it would use names the
    // file.
    public CompletableFuture<String> variablesFile(String xml) {
        XmlElement domain = XmlParser.parseTrusted(xml);
        String stated = UefiVariables.fileOf(domain);
        if (!stated.isEmpty() || !DomainOutline.of(domain).uefi()) {
            return completedFuture(stated);
        }
        domain.removeChildren("devices");
        return Futures.orElse(driver.call(new DomainXmlToNative(domain.toXml())), refusal -> true, "")
                .thenApply(command -> VARIABLES
                        .matcher(command)
                        .results()
                        .map(found -> found.group(1))
                        .findFirst()
                        .orElse(""));
    }
}
