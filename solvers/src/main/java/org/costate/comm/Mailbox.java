package org.costate.comm;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The messages that wait for one rank, by sender. Any thread may deliver, and one thread takes. */
public final class Mailbox {
    /** Waking a parked thread costs more than most waits in a Krylov iteration last. */
    private static final long SPIN_NANOS = 50_000;

    private final List<Queue<long[]>> queues = new ArrayList<>();
    private volatile @Nullable Thread waiting;
    private volatile @Nullable String broken;

    public Mailbox(int senders) {
        for (int i = 0; i < senders; i++) {
            queues.add(new ConcurrentLinkedQueue<>());
        }
    }

    public void deliver(int from, long[] message) {
        queues.get(from).add(message);
        LockSupport.unpark(waiting);
    }

    /** Makes every wait, now or later, fail with this reason. */
    public void fail(String reason) {
        broken = reason;
        LockSupport.unpark(waiting);
    }

    public long[] take(int from) {
        Queue<long[]> queue = queues.get(from);
        long began = System.nanoTime();
        while (true) {
            long[] message = queue.poll();
            if (message != null) {
                return message;
            }
            String reason = Thread.currentThread().isInterrupted() ? "interrupted" : broken;
            if (reason != null) {
                throw new BrokenCommunicatorException(reason);
            }
            if (System.nanoTime() - began < SPIN_NANOS) {
                Thread.onSpinWait();
            } else {
                waiting = Thread.currentThread();
                if (queue.isEmpty() && broken == null) {
                    LockSupport.park(this);
                }
                waiting = null;
            }
        }
    }
}
