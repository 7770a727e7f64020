package org.virtloom.tests.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;
import static org.virtloom.tests.lab.Waits.failureOf;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.domain.Editing;
import org.virtloom.connection.api.domain.Lifecycle;
import org.virtloom.connection.api.domain.Statistics;
import org.virtloom.connection.api.host.HostFacts;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainLookup;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainRename;
import org.virtloom.connection.calls.DomainSetAutostart;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.DomainUndefine;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GetHostName;
import org.virtloom.connection.calls.LifecycleEvent;
import org.virtloom.connection.calls.RebootEvent;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.Event;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.device.DevicePair;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.edit.EditOutcome;
import org.virtloom.model.edit.EditPlan;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.edit.Scope;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.setting.Pin;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.Operations;

/**
 * The behaviour that every driver must have. The real daemon is the reference, and the built-in driver must match it.
 */
@Tag("contract")
abstract class DriverContract {
    private final List<Event> events = new CopyOnWriteArrayList<>();
    private final UUID uuid = UUID.randomUUID();
    private final String name = "contract-" + uuid.toString().substring(0, 8);
    private Driver driver;
    private Domains domains;
    private DomainRef ref;

    abstract String uri();

    @BeforeEach
    void defineADomain() {
        driver = Drivers.open(uri());
        domains = new Domains(driver);
        driver.addEventListener(events::add);
        assertThat(domains.subscribe().join()).isTrue();
        ref = driver.call(new DomainDefine(DomainSamples.diskless(name, uuid), 0))
                .join();
    }

    @AfterEach
    void removeTheDomain() {
        remove(ref);
        driver.close();
    }

    @Test
    void aNewDomainIsListedAsShutOff() {
        Domain expected = new Domain(
                uuid, name, -1, new DomainStatus(DomainState.SHUT_OFF, StateReason.UNKNOWN), true, false, false);
        assertThat(domain()).isEqualTo(expected);
        assertThat(domains.list().join()).contains(expected);
    }

    @Test
    void eachActionLeadsToItsStateAndReason() {
        assertThat(after(LifecycleAction.START)).isEqualTo(new DomainStatus(DomainState.RUNNING, StateReason.BOOTED));
        assertThat(domain().id()).isPositive();
        assertThat(after(LifecycleAction.PAUSE)).isEqualTo(new DomainStatus(DomainState.PAUSED, StateReason.USER));
        assertThat(after(LifecycleAction.RESUME))
                .isEqualTo(new DomainStatus(DomainState.RUNNING, StateReason.UNPAUSED));
        assertThat(after(LifecycleAction.RESET).state()).isEqualTo(DomainState.RUNNING);
        assertThat(after(LifecycleAction.FORCE_OFF))
                .isEqualTo(new DomainStatus(DomainState.SHUT_OFF, StateReason.DESTROYED));
        assertThat(domain().id()).isEqualTo(-1);
        eventually(() -> assertThat(lifecycleEvents())
                .containsSubsequence(
                        Flags.Lifecycle.DEFINED,
                        Flags.Lifecycle.STARTED,
                        Flags.Lifecycle.SUSPENDED,
                        Flags.Lifecycle.RESUMED,
                        Flags.Lifecycle.STOPPED));
    }

    @Test
    void aResetIsAnnouncedAsAReboot() {
        after(LifecycleAction.START);
        after(LifecycleAction.RESET);
        eventually(() -> assertThat(events)
                .anyMatch(event -> event instanceof RebootEvent reboot
                        && reboot.domain().uuid().equals(uuid)));
    }

    @ParameterizedTest
    @EnumSource(names = {"PAUSE", "RESUME", "SHUT_DOWN", "REBOOT", "RESET", "FORCE_OFF", "SAVE"})
    void aDomainThatIsOffRefuses(LifecycleAction action) {
        assertThat(action.obstacle(domain())).isPresent();
        assertRefused(perform(action), ErrorCode.OPERATION_INVALID);
    }

    @Test
    void aRunningDomainCannotBeStartedOrResumed() {
        after(LifecycleAction.START);
        assertRefused(perform(LifecycleAction.START), ErrorCode.OPERATION_INVALID);
        assertRefused(perform(LifecycleAction.RESUME), ErrorCode.OPERATION_INVALID);
    }

    @Test
    void aPausedDomainCannotBeAskedToShutDown() {
        after(LifecycleAction.START);
        after(LifecycleAction.PAUSE);
        assertRefused(perform(LifecycleAction.SHUT_DOWN), ErrorCode.OPERATION_INVALID);
    }

    @Test
    void aManagedSaveIsRestoredByTheNextStart() {
        after(LifecycleAction.START);
        assertThat(after(LifecycleAction.SAVE)).isEqualTo(new DomainStatus(DomainState.SHUT_OFF, StateReason.SAVED));
        assertThat(domains.list().join()).anyMatch(listed -> listed.uuid().equals(uuid) && listed.managedSave());
        assertRefused(driver.call(new DomainUndefine(ref, 0)), ErrorCode.OPERATION_INVALID);
        assertThat(after(LifecycleAction.START)).isEqualTo(new DomainStatus(DomainState.RUNNING, StateReason.RESTORED));
        assertThat(domain().managedSave()).isFalse();
    }

    @Test
    void aDomainSavedWhilePausedIsRestoredPausedAndCanResume() {
        after(LifecycleAction.START);
        after(LifecycleAction.PAUSE);
        after(LifecycleAction.SAVE);
        assertThat(after(LifecycleAction.START)).isEqualTo(new DomainStatus(DomainState.PAUSED, StateReason.MIGRATING));
        assertThat(LifecycleAction.RESUME.obstacle(domain())).isEmpty();
        assertThat(after(LifecycleAction.RESUME).state()).isEqualTo(DomainState.RUNNING);
    }

    @Test
    void withoutItsManagedSaveADomainBootsAfresh() {
        after(LifecycleAction.START);
        after(LifecycleAction.SAVE);
        after(LifecycleAction.DISCARD_SAVED_STATE);
        assertThat(domain().managedSave()).isFalse();
        assertThat(after(LifecycleAction.START).reason()).isEqualTo(StateReason.BOOTED);
    }

    @Test
    void autostartIsKept() {
        after(LifecycleAction.ENABLE_AUTOSTART);
        assertThat(domains.list().join()).anyMatch(listed -> listed.uuid().equals(uuid) && listed.autostart());
        after(LifecycleAction.DISABLE_AUTOSTART);
        assertThat(domain().autostart()).isFalse();
    }

    @Test
    void anUndefinedDomainLivesOnlyUntilItStops() {
        after(LifecycleAction.START);
        driver.call(new DomainUndefine(ref, 0)).join();
        assertThat(domains.list().join()).anyMatch(listed -> listed.uuid().equals(uuid) && !listed.persistent());
        assertRefused(perform(LifecycleAction.SAVE), ErrorCode.OPERATION_INVALID);
        assertRefused(perform(LifecycleAction.ENABLE_AUTOSTART), ErrorCode.OPERATION_INVALID);
        perform(LifecycleAction.FORCE_OFF).join();
        assertThat(domains.read(uuid).join()).isEmpty();
        assertRefused(driver.call(new DomainStart(ref)), ErrorCode.NO_DOMAIN);
    }

    @Test
    void anEditReachesOnlyWhatItIsAimedAt() {
        after(LifecycleAction.START);
        XmlElement rng = XmlParser.parseTrusted(DeviceKind.RNG.template());
        assertThat(edit(Scope.RUNNING, Mutation.addDevice(rng)))
                .isEqualTo(new EditOutcome(true, false, false, Set.of()));
        assertThat(edit(Scope.SAVED, xml -> DomainSetting.DESCRIPTION.write(xml, "later")))
                .isEqualTo(new EditOutcome(false, true, true, Set.of()));
        assertThat(edit(Scope.BOTH, xml -> {
                    DomainSetting.TITLE.write(xml, "a&b");
                    Pin.of(xml).get(1).write(xml, "0");
                }))
                .isEqualTo(new EditOutcome(true, true, false, Set.of()));
        Documents now = new Editing(driver).read(domain(), true).join();
        assertThat(now.live().orElseThrow())
                .contains("<rng", "a&amp;b</title>", "<emulatorpin cpuset='0'")
                .doesNotContain("later");
        assertThat(now.saved().orElseThrow())
                .contains("later", "a&amp;b</title>", "<emulatorpin cpuset='0'", "a&amp;b&lt;&quot;c")
                .doesNotContain("<rng");
        assertThat(DevicePair.of(now.liveXml(), now.savedXml()))
                .filteredOn(pair -> pair.pending() != DevicePair.Pending.NOTHING)
                .extracting(DevicePair::key)
                .containsExactly("rng  #1");
    }

    @Test
    void onlyADomainThatIsOffCanBeRenamed() {
        edit(Scope.SAVED, xml -> DomainSetting.NAME.write(xml, name + "-2"));
        assertThat(domain().name()).isEqualTo(name + "-2");
        after(LifecycleAction.START);
        assertRefused(driver.call(new DomainRename(ref, name)), ErrorCode.OPERATION_INVALID);
    }

    @Test
    void badDefinitionsAreRefused() {
        assertRefused(
                driver.call(new DomainDefine(DomainSamples.diskless(name, UUID.randomUUID()), 0)),
                ErrorCode.OPERATION_FAILED);
        assertRefused(
                driver.call(new DomainDefine(DomainSamples.diskless("other", uuid), 0)), ErrorCode.OPERATION_FAILED);
        assertRefused(driver.call(new DomainDefine("<domain>", 0)), ErrorCode.XML_DETAIL);
    }

    @Test
    void passwordsAreGivenOnlyWhenAskedFor() {
        assertThat(driver.call(new DomainGetXml(ref, 0)).join())
                .contains("<graphics")
                .doesNotContain("passwd");
        assertThat(driver.call(new DomainGetXml(ref, Flags.Xml.SECURE)).join()).contains("a&amp;b&lt;&quot;c");
    }

    @Test
    void aReadOnlyConnectionReadsButCannotChange() {
        try (Driver readOnly = Drivers.connect(uri(), true).join()) {
            assertThat(Drivers.domainNames(readOnly)).contains(name);
            assertRefused(readOnly.call(new DomainStart(ref)), ErrorCode.OPERATION_DENIED);
            assertRefused(readOnly.call(new DomainSetAutostart(ref, true)), ErrorCode.OPERATION_DENIED);
        }
    }

    @Test
    void bulkStatisticsCoverActiveDomainsAndTheirCpuTimeGrows() {
        assertThat(polled()).isEmpty();
        after(LifecycleAction.START);
        TypedParams first = polled().orElseThrow();
        assertThat(first.whole("balloon.current")).hasValue(32 * 1024);
        eventually(() -> assertThat(polled().orElseThrow().whole("cpu.time").orElseThrow())
                .isGreaterThan(first.whole("cpu.time").orElseThrow()));
    }

    @ParameterizedTest
    @FieldSource("org.virtloom.tests.lab.DomainSamples#AWKWARD_NAMES")
    void awkwardNamesWork(String awkward) {
        DomainRef other = driver.call(new DomainDefine(
                        DomainSamples.diskless(awkward, UUID.randomUUID()).replaceAll("<graphics.*</graphics>", ""), 0))
                .join();
        try {
            driver.call(new DomainStart(other)).join();
            assertThat(domains.list().join())
                    .anyMatch(listed -> listed.name().equals(awkward) && listed.state() == DomainState.RUNNING);
        } finally {
            remove(other);
        }
    }

    @Test
    void aThousandCallsInFlightEachGetTheirOwnAnswer() {
        List<CompletableFuture<Boolean>> answers = IntStream.range(0, 1000)
                .mapToObj(index -> index % 2 == 0
                        ? driver.call(new DomainLookup(uuid), Priority.BACKGROUND)
                                .thenApply(ref::equals)
                        : driver.call(new DomainGetXml(ref, 0), Priority.BACKGROUND)
                                .thenApply(xml -> xml.contains(name)))
                .toList();
        assertThat(Futures.all(answers).join()).hasSize(1000).containsOnly(true);
    }

    @Test
    void theHostDescribesItself() {
        HostInfo info = new HostFacts(driver).describe().join();
        assertThat(info.hostName()).isNotEmpty();
        assertThat(info.libvirtVersion()).matches("\\d+\\.\\d+\\.\\d+");
        assertThat(info.cpus()).isPositive();
        assertThat(info.memoryBytes()).isGreaterThan(1 << 28);
    }

    @Test
    void callsFailOnceClosed() {
        Driver other = Drivers.open(uri());
        other.close();
        assertThat(other.closed().join()).isEqualTo(Done.DONE);
        assertThat(failureOf(other.call(new GetHostName()))).isInstanceOf(ConnectionException.class);
    }

    private Domain domain() {
        return domains.read(uuid).join().orElseThrow();
    }

    private CompletableFuture<Done> perform(LifecycleAction action) {
        return new Lifecycle(driver).perform(action, domain());
    }

    private EditOutcome edit(Scope scope, Mutation mutation) {
        return Operations.edit(
                driver,
                domain(),
                new Editing(driver).read(domain(), true).join(),
                documents -> EditPlan.of(documents, scope, mutation));
    }

    private DomainStatus after(LifecycleAction action) {
        perform(action).join();
        return domain().status();
    }

    private Optional<TypedParams> polled() {
        return new Statistics(driver)
                .ofActiveDomains(true).join().stream()
                        .filter(entry -> entry.domain().uuid().equals(uuid))
                        .map(Statistics.Entry::stats)
                        .findFirst();
    }

    private List<Integer> lifecycleEvents() {
        return events.stream()
                .flatMap(event -> event instanceof LifecycleEvent lifecycle
                                && lifecycle.domain().uuid().equals(uuid)
                        ? Stream.of(lifecycle.kind())
                        : Stream.empty())
                .toList();
    }

    private void remove(DomainRef domain) {
        Futures.orElse(driver.call(new DomainDestroy(domain)), refusal -> true, Done.DONE)
                .join();
        Futures.orElse(driver.call(new DomainUndefine(domain, Flags.Undefine.MANAGED_SAVE)), refusal -> true, Done.DONE)
                .join();
    }

    static void assertRefused(CompletableFuture<?> call, ErrorCode code) {
        assertThat(failureOf(call))
                .isInstanceOfSatisfying(
                        LibvirtException.class,
                        refusal -> assertThat(refusal.code())
                                .as(refusal.getMessage())
                                .isEqualTo(code.number()));
    }
}
