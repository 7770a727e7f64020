package org.virtloom.connection.console.spice.share;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.virtloom.connection.console.spice.ChannelId;
import org.virtloom.connection.console.spice.ChannelType;
import org.virtloom.connection.console.spice.SpiceChannel;
import org.virtloom.connection.console.spice.SpiceSession;
import org.virtloom.connection.console.spice.agent.Agent;
import org.virtloom.connection.console.spice.agent.FileDrop;
import org.virtloom.connection.console.spice.sound.Microphone;
import org.virtloom.connection.console.spice.sound.Playback;
import org.virtloom.connection.console.spice.sound.SoundDevices;
import org.virtloom.connection.console.spice.usb.UsbDevices;
import org.virtloom.connection.console.spice.usb.UsbRelay;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.console.Picture;
import org.virtloom.model.console.UsbDevice;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;

/**
 * What a SPICE session shares with the guest besides the screen: clipboard, files, sound and USB devices. No method
 * blocks.
 */
public final class Sharing {
    private final SpiceSession session;
    private final SoundDevices soundDevices;
    private final UsbDevices usbDevices;
    private final Agent agent;
    private final Playback playback;
    private final List<Agent.Listener> listeners = new CopyOnWriteArrayList<>();
    private final Map<UsbDevice, UsbRelay> relays = new ConcurrentHashMap<>();
    // The server needs a moment to notice that a channel is free, so use the one that has been free longest.
    private final Queue<ChannelId> freeUsbChannels = new ConcurrentLinkedQueue<>();
    private final AtomicInteger drops = new AtomicInteger();
    private volatile Optional<SpiceChannel> microphone = Optional.empty();

    /** Joins a session that has yet to start. */
    public Sharing(SpiceSession session, Environment environment, SoundDevices soundDevices) {
        this.session = session;
        this.soundDevices = soundDevices;
        usbDevices = new UsbDevices(environment);
        playback = new Playback(soundDevices);
        agent = new Agent(session.main()::send, new Agent.Listener() {
            @Override
            public void changed() {
                listeners.forEach(Agent.Listener::changed);
            }

            @Override
            public void textCopied(String text) {
                listeners.forEach(listener -> listener.textCopied(text));
            }

            @Override
            public void pictureCopied(Picture picture) {
                listeners.forEach(listener -> listener.pictureCopied(picture));
            }

            @Override
            public void failed(Failure problem) {
                report(problem);
            }
        });
        session.listen(agent);
        session.listen(new SpiceSession.Listener() {
            @Override
            public void channelsListed(List<ChannelId> channels) {
                channels.forEach(Sharing.this::listed);
                announce();
            }
        });
        Futures.afterwards(session.ended(), Runnable::run, () -> {
            agent.agentDisconnected();
            relays.values().forEach(UsbRelay::close);
        });
    }

    public void listen(Agent.Listener listener) {
        listeners.add(listener);
    }

    public void forget(Agent.Listener listener) {
        listeners.remove(listener);
    }

    public Agent agent() {
        return agent;
    }

    /** Whether closing the console now would interrupt a file transfer or unplug a device. */
    public boolean isBusy() {
        return drops.get() > 0 || !relays.isEmpty();
    }

    public Job<Done> send(List<Path> files, String machine, Scheduler clock) {
        drops.incrementAndGet();
        Job<Done> job = FileDrop.start(agent, files, machine, clock);
        Futures.afterwards(job.outcome(), Runnable::run, () -> {
            drops.decrementAndGet();
            announce();
        });
        return job;
    }

    public boolean has(ChannelType type) {
        return first(type).isPresent();
    }

    /** From 0 to 1. A session starts silent. */
    public void setVolume(double volume) {
        playback.setVolume(volume);
    }

    public boolean isMicrophoneOn() {
        return microphone.filter(channel -> !channel.ended().isDone()).isPresent();
    }

    public void setMicrophone(boolean on) {
        microphone.ifPresent(SpiceChannel::close);
        microphone = first(ChannelType.RECORD)
                .filter(unused -> on)
                .map(id -> session.open(id, Microphone.CAPABILITIES, new Microphone(soundDevices)));
        microphone.ifPresent(channel -> watch(channel.ended(), Text.of("sharing.sound.microphoneOff")));
        announce();
    }

    public UsbDevices usbDevices() {
        return usbDevices;
    }

    public Set<UsbDevice> redirected() {
        return Set.copyOf(relays.keySet());
    }

    public boolean hasFreeUsbChannel() {
        return !freeUsbChannels.isEmpty();
    }

    /** Redirects a device to the guest, if a channel is free. The job runs until the redirection ends. */
    public Optional<Job<Done>> redirect(UsbDevice device, String machine, Scheduler clock) {
        ChannelId id = relays.containsKey(device) ? null : freeUsbChannels.poll();
        if (id == null) {
            return Optional.empty();
        }
        UsbRelay relay = new UsbRelay(device, id);
        relays.put(device, relay);
        watch(
                relay.ended().whenComplete((done, failure) -> {
                    relays.remove(device);
                    freeUsbChannels.add(id);
                }),
                Text.NONE);
        Job<Done> job = new Job<>(Job.Description.of(Text.of("sharing.usb.job", device.name(), machine), ""), clock);
        job.setNote(Text.of("sharing.usb.given"));
        job.setActions(List.of(Job.Action.of("take-back", Text.of("sharing.usb.takeBack"), relay::close)));
        job.setQuitWarning(Text.of("sharing.usb.quitWarning"));
        Futures.whenDone(
                relay.ended(),
                Runnable::run,
                done -> job.end(Outcome.succeeded(Text.of("sharing.usb.back"))),
                cause -> job.end(Outcome.of(Outcome.Kind.FAILED, Failures.of(cause))));
        relay.start(session, usbDevices);
        announce();
        return Optional.of(job);
    }

    public void takeBack(UsbDevice device) {
        Optional.ofNullable(relays.get(device)).ifPresent(UsbRelay::close);
    }

    private void listed(ChannelId id) {
        if (id.type() == ChannelType.USB) {
            freeUsbChannels.add(id);
        } else if (id.equals(new ChannelId(ChannelType.PLAYBACK, 0))) {
            SpiceChannel channel = session.open(id, Playback.CAPABILITIES, playback);
            Futures.afterwards(channel.ended(), task -> Worker.spawn("spice-playback", task), playback::close);
            watch(channel.ended(), Text.of("sharing.sound.stopped"));
        }
    }

    private Optional<ChannelId> first(ChannelType type) {
        return session.channels().stream().filter(id -> id.type() == type).findFirst();
    }

    /** Reports when one feature fails. {@code consequence} replaces messages that would describe the whole console. */
    private void watch(CompletableFuture<Done> ended, Text consequence) {
        Futures.whenDone(ended, Runnable::run, done -> announce(), cause -> {
            Failure failure = Failures.of(cause);
            announce();
            // A lost connection is reported by the session itself.
            if (!(cause instanceof ConnectionException)) {
                report(
                        failure.cause().is("console.spice.garbled")
                                ? new Failure(consequence, failure.detail())
                                : failure);
            }
        });
    }

    private void announce() {
        listeners.forEach(Agent.Listener::changed);
    }

    private void report(Failure problem) {
        listeners.forEach(listener -> listener.failed(problem));
    }
}
