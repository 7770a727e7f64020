package org.virtloom.connection.operation.probe;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.calls.DomainAttachDevice;
import org.virtloom.connection.calls.DomainBlockResize;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainDetachDevice;
import org.virtloom.connection.calls.DomainGetBlockInfo;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainIsPersistent;
import org.virtloom.connection.calls.DomainLookup;
import org.virtloom.connection.calls.DomainPinEmulator;
import org.virtloom.connection.calls.DomainPinIoThread;
import org.virtloom.connection.calls.DomainPinVcpu;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainRename;
import org.virtloom.connection.calls.DomainSetBlockIo;
import org.virtloom.connection.calls.DomainSetDiskLimits;
import org.virtloom.connection.calls.DomainSetMemory;
import org.virtloom.connection.calls.DomainSetMemoryLimits;
import org.virtloom.connection.calls.DomainSetMetadata;
import org.virtloom.connection.calls.DomainSetNuma;
import org.virtloom.connection.calls.DomainSetPerfEvents;
import org.virtloom.connection.calls.DomainSetScheduler;
import org.virtloom.connection.calls.DomainSetVcpus;
import org.virtloom.connection.calls.DomainUndefine;
import org.virtloom.connection.calls.DomainUpdateDevice;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlChanges;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Probes for the calls that change a machine's persistent or live configuration. */
final class DefinitionProbes {
    private record Definition(DomainRef domain, String xml) {}

    private DefinitionProbes() {}

    static void register(OutcomeProbes probes) {
        probes.comparing(DomainDefine.class, DefinitionProbes::defining);
        probes.on(
                DomainUndefine.class,
                (driver, call) -> new Domains(driver)
                        .read(call.domain().uuid())
                        .thenApply(found ->
                                Effect.madeIf(found.filter(Domain::persistent).isEmpty())));
        probes.on(
                DomainRename.class,
                (driver, call) -> driver.call(new DomainLookup(call.domain().uuid()))
                        .thenApply(now -> Effect.madeIf(now.name().equals(call.name()))));
        probes.whenChanged(
                DomainSetMetadata.class,
                (driver, call) -> parts(
                        driver,
                        call.domain(),
                        call.flags() == Flags.Affect.CONFIG ? Flags.Xml.INACTIVE : 0,
                        "title",
                        "description",
                        "metadata"));
        probes.whenChanged(
                DomainBlockResize.class,
                (driver, call) -> driver.call(new DomainGetBlockInfo(call.domain(), call.disk()))
                        .thenApply(DomainGetBlockInfo.Reply::capacity));
        probes.whenChanged(
                DomainAttachDevice.class,
                (driver, call) -> devicesLike(driver, call.domain(), call.xml()).thenApply(List::size));
        probes.whenChanged(DomainUpdateDevice.class, (driver, call) -> devicesLike(driver, call.domain(), call.xml()));
        probes.whenChanged(DomainSetDiskLimits.class, (driver, call) -> devicesLike(driver, call.domain(), "<disk/>"));
        // These two only send a request. The guest may act on it later, or never.
        probes.on(
                DomainDetachDevice.class,
                (driver, call) -> devicesLike(driver, call.domain(), call.xml())
                        .thenApply(devices -> madeOrUnclear(devices.stream()
                                .noneMatch(device -> aliasIn(device).equals(aliasIn(call.xml()))))));
        probes.on(
                DomainSetMemory.class,
                (driver, call) -> document(driver, call.domain(), 0)
                        .thenApply(xml -> madeOrUnclear(
                                xml.childText("currentMemory").equals(Optional.of(Long.toString(call.kibibytes()))))));
        live(probes, DomainSetVcpus.class, "vcpu");
        live(probes, DomainPinVcpu.class, "cputune");
        live(probes, DomainPinEmulator.class, "cputune");
        live(probes, DomainPinIoThread.class, "cputune");
        live(probes, DomainSetScheduler.class, "cputune");
        live(probes, DomainSetMemoryLimits.class, "memtune");
        live(probes, DomainSetBlockIo.class, "blkiotune");
        live(probes, DomainSetNuma.class, "numatune");
        live(probes, DomainSetPerfEvents.class, "perf");
    }

    private static <C extends Call<Done>> void live(OutcomeProbes probes, Class<C> type, String element) {
        probes.whenChanged(
                type, (driver, call) -> parts(driver, Refs.to(call.guest().orElseThrow()), 0, element));
    }

    private static CompletableFuture<OutcomeProbe<DomainRef>> defining(Driver driver, DomainDefine call) {
        XmlElement wanted;
        try {
            wanted = XmlParser.parse(call.xml());
        } catch (InputException unreadable) {
            return completedFuture(OutcomeProbe.none());
        }
        return definition(driver, wanted)
                .thenApply(before -> () -> definition(driver, wanted).thenApply(now -> {
                    if (now.map(Definition::xml).equals(before.map(Definition::xml))) {
                        return new Effect.NotMade<>();
                    }
                    return now.filter(found -> before.isEmpty()
                                    || XmlChanges.showsIn(before.get().xml(), call.xml(), found.xml()))
                            .<Effect<DomainRef>>map(found -> new Effect.Made<>(found.domain()))
                            .orElseGet(Effect.Unclear::new);
                }));
    }

    // libvirt refuses a name that belongs to another UUID, so a document's UUID says which machine it is.
    private static CompletableFuture<Optional<Definition>> definition(Driver driver, XmlElement wanted) {
        Optional<UUID> stated = wanted.childText("uuid")
                .map(String::strip)
                .filter(text -> text.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}"))
                .map(UUID::fromString);
        return stated.map(uuid -> definition(driver, uuid))
                .orElseGet(() -> driver.call(new ListDomains(Flags.Listing.ALL))
                        .thenCompose(all -> all.stream()
                                .filter(ref -> wanted.childText("name").equals(Optional.of(ref.name())))
                                .findFirst()
                                .map(ref -> definition(driver, ref.uuid()))
                                .orElseGet(() -> completedFuture(Optional.empty()))));
    }

    private static CompletableFuture<Optional<Definition>> definition(Driver driver, UUID uuid) {
        CompletableFuture<Definition> read = driver.call(new DomainLookup(uuid))
                .thenCombine(
                        driver.call(new DomainGetXml(Refs.to(uuid), Flags.Xml.INACTIVE | Flags.Xml.SECURE)),
                        Definition::new);
        return OutcomeProbes.ifThere(read, ErrorCode.NO_DOMAIN)
                .thenCombine(
                        Futures.orElse(driver.call(new DomainIsPersistent(Refs.to(uuid))), refusal -> true, true),
                        (found, persistent) -> found.filter(unused -> persistent));
    }

    private static CompletableFuture<List<String>> parts(
            Driver driver, DomainRef domain, int flags, String... elements) {
        return document(driver, domain, flags)
                .thenApply(xml -> Stream.of(elements)
                        .flatMap(name -> xml.children(name).stream())
                        .map(XmlElement::toTidyXml)
                        .toList());
    }

    private static CompletableFuture<List<String>> devicesLike(Driver driver, DomainRef domain, String device) {
        String kind = XmlParser.parseTrusted(device).name();
        return document(driver, domain, Flags.Xml.SECURE)
                .thenApply(xml -> xml.ensure("devices").children(kind).stream()
                        .map(XmlElement::toTidyXml)
                        .toList());
    }

    private static CompletableFuture<XmlElement> document(Driver driver, DomainRef domain, int flags) {
        return driver.call(new DomainGetXml(domain, flags)).thenApply(XmlParser::parseTrusted);
    }

    // The built-in driver's devices have no alias, so their XML identifies them instead.
    private static String aliasIn(String device) {
        XmlElement xml = XmlParser.parseTrusted(device);
        return xml.child("alias").flatMap(alias -> alias.attribute("name")).orElseGet(xml::toTidyXml);
    }

    private static Effect<Done> madeOrUnclear(boolean made) {
        return made ? new Effect.Made<>(Done.DONE) : new Effect.Unclear<>();
    }
}
