package org.virtloom.tests.operation;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.MemoryFiles;
import org.virtloom.connection.calls.DomainAbortJob;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainManagedSave;
import org.virtloom.connection.calls.DomainReset;
import org.virtloom.connection.calls.DomainSetUserPassword;
import org.virtloom.connection.calls.DomainShutdown;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.DomainTrim;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.guest.ChangeSshKeys;
import org.virtloom.connection.operation.guest.SetGuestPassword;
import org.virtloom.connection.operation.guest.TellAgent;
import org.virtloom.connection.operation.power.AbortDomainJob;
import org.virtloom.connection.operation.power.ChangePower;
import org.virtloom.connection.operation.power.RestoreMemory;
import org.virtloom.connection.operation.power.ShutDownInTime;
import org.virtloom.connection.operation.power.ShutDownMachine;
import org.virtloom.connection.operation.power.StartUntilReady;
import org.virtloom.connection.operation.power.WriteMemory;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DumpFormat;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.guest.AgentAction;
import org.virtloom.model.guest.SshKey;
import org.virtloom.model.text.Words;

/** Starting, stopping and saving machines, and what their agents are told. */
final class PowerScenarios {
    private PowerScenarios() {}

    static List<Scenario> all() {
        return List.of(
                Scenario.of(
                        "power: start",
                        bed -> new ChangePower(bed.first().host(), bed.first().define("web"), LifecycleAction.START)),
                Scenario.of(
                        "power: start paused",
                        bed -> new ChangePower(
                                bed.first().host(), bed.first().define("web"), LifecycleAction.START_PAUSED)),
                Scenario.of(
                        "agent: SSH keys",
                        bed -> new ChangeSshKeys(
                                bed.first().host(),
                                withAgent(bed.first()),
                                "root",
                                List.of(
                                        new SshKey(
                                                "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA new")),
                                List.of())),
                running(LifecycleAction.PAUSE),
                running(LifecycleAction.FORCE_OFF),
                running(LifecycleAction.SAVE),
                running(LifecycleAction.ENABLE_AUTOSTART),
                running(LifecycleAction.RESET).unknownAt(DomainReset.class),
                Scenario.of(
                                "power: shut down and start again",
                                bed -> new ShutDownMachine(
                                        bed.first().host(), bed.first().start("web"), true))
                        .unknownAt(DomainShutdown.class),
                Scenario.of(
                                "power: shut down in time",
                                bed -> new ShutDownInTime(
                                        bed.first().host(), bed.first().start("web"), Duration.ofDays(1), false))
                        .unknownAt(DomainShutdown.class),
                Scenario.of(
                        "power: start until the agent answers",
                        bed -> new StartUntilReady(
                                bed.first().host(),
                                defineWithAgent(bed.first()),
                                Optional.of(Duration.ofDays(1)),
                                Duration.ZERO)),
                Scenario.of("power: save to a file", bed -> writeMemory(bed.first(), Optional.empty())),
                Scenario.of(
                        "power: save to a folder that is no pool",
                        bed -> new WriteMemory(
                                bed.first().host(),
                                bed.first().start("web"),
                                new MemoryFile("/elsewhere/web.save"),
                                Optional.empty())),
                Scenario.of("power: dump", bed -> writeMemory(bed.first(), Optional.of(DumpFormat.ELF))),
                Scenario.of("power: restore from a file", PowerScenarios::restore),
                Scenario.of("power: abort a job", PowerScenarios::abort).unknownAt(DomainAbortJob.class),
                Scenario.of(
                                "agent: trim",
                                bed -> new TellAgent(bed.first().host(), withAgent(bed.first()), AgentAction.TRIM))
                        .unknownAt(DomainTrim.class),
                Scenario.of(
                                "agent: password",
                                bed -> new SetGuestPassword(
                                        bed.first().host(), withAgent(bed.first()), "root", "secret"))
                        .unknownAt(DomainSetUserPassword.class));
    }

    private static WriteMemory writeMemory(TestHost host, Optional<DumpFormat> dump) {
        return new WriteMemory(host.host(), host.start("web"), new MemoryFile(host.path("web.memory")), dump);
    }

    private static RestoreMemory restore(Testbed bed) {
        WriteMemory save = writeMemory(bed.first(), Optional.empty());
        bed.succeed(save);
        return new RestoreMemory(
                save.host(),
                save.file(),
                new MemoryFiles(bed.first().driver).origin(save.file()).join());
    }

    private static AbortDomainJob abort(Testbed bed) {
        TestHost host = bed.simulating(
                        "<domain type='test'><name>web</name><memory>65536</memory><os><type>hvm</type></os><sim:fail job='save-stall' at='40'/></domain>")
                .first();
        Domain machine = host.machine("web");
        Futures.afterwards(host.driver.call(new DomainManagedSave(Refs.to(machine))), Runnable::run, () -> {});
        return new AbortDomainJob(host.host(), machine);
    }

    static Domain defineWithAgent(TestHost host) {
        host.ask(new DomainDefine(
                host.xml("web", "<channel type='unix'><target type='virtio' name='org.qemu.guest_agent.0'/></channel>"),
                0));
        return host.machine("web");
    }

    private static Domain withAgent(TestHost host) {
        host.ask(new DomainStart(Refs.to(defineWithAgent(host))));
        return host.machine("web");
    }

    private static Scenario running(LifecycleAction action) {
        return Scenario.of(
                "power: " + Words.of(action),
                bed -> new ChangePower(bed.first().host(), bed.first().start("web"), action));
    }
}
