package org.virtloom.connection.operation.guest;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.guest.GuestAgent;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.guest.GuestAccount;
import org.virtloom.model.guest.SshKey;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.ShellWords;
import org.virtloom.model.text.Text;

/** Adds and removes keys that a guest's user can log in with. All other keys stay. */
public record ChangeSshKeys(Host host, Domain machine, String user, List<SshKey> added, List<SshKey> removed)
        implements Operation<Domain, Done> {
    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                machine,
                Text.of("guest.keys.job", user, machine.name()),
                Stream.concat(command(added).stream(), command(leaving(), "--remove").stream())
                        .collect(Collectors.joining("\n")));
    }

    @Override
    public Checked<Domain> inspect(Steps steps) {
        try {
            GuestAccount.checkUser(user);
        } catch (InputException e) {
            throw new BlockedException("bad-input", e.text());
        }
        for (int index = 0; index < added.size(); index++) {
            steps.require(added.get(index).isValid(), "bad-input", Text.of("guest.keys.bad", index + 1));
        }
        return TellAgent.whileRunning(steps.machine(machine));
    }

    /** Adds the new keys first, so that a failure never locks the user out. */
    @Override
    public Outcome<Done> perform(Steps steps, Domain now) {
        GuestAgent agent = new GuestAgent(steps.driver());
        if (!added.isEmpty()) {
            agent.addSshKeys(now, user, lines(added)).join();
            steps.keep(Text.of("guest.keys.onlyAdded"));
        }
        if (!leaving().isEmpty()) {
            agent.removeSshKeys(now, user, lines(leaving())).join();
        }
        return Outcome.succeeded(
                Text.of("guest.keys.done", added.size(), leaving().size()));
    }

    private List<SshKey> leaving() {
        return removed.stream().filter(key -> !added.contains(key)).toList();
    }

    private Optional<String> command(List<SshKey> keys, String... options) {
        List<String> words = new ArrayList<>(List.of("set-user-sshkeys", "--user", user, "--file", "/dev/stdin"));
        words.addAll(List.of(options));
        return Optional.of("printf '%s\\n' " + ShellWords.join(lines(keys)) + " | "
                        + VirshCommand.on(host.uri(), machine, words))
                .filter(unused -> !keys.isEmpty());
    }

    private static List<String> lines(List<SshKey> keys) {
        return keys.stream().map(SshKey::line).toList();
    }
}
