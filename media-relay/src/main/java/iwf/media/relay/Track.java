package iwf.media.relay;

import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * The latest frames of a burst, by their number in it. One thread writes, and any may read: a
 * reader that falls too far behind finds that {@link #start} has passed it.
 */
final class Track<T> {
  /** 12.8 s: the longest hold, and room to spare. */
  static final int CAPACITY = 640;

  /** Slots that readers keep off, since the writer may be about to reuse them. */
  private static final int MARGIN = 32;

  private final AtomicReferenceArray<T> slots = new AtomicReferenceArray<>(CAPACITY);
  private final int first;
  private volatile int end;
  private volatile boolean complete;

  Track(int first) {
    this.first = first;
    this.end = first;
  }

  void add(T frame) {
    int at = end;
    slots.lazySet(at % CAPACITY, frame);
    end = at + 1;
  }

  void complete() {
    complete = true;
  }

  /** The oldest frame that is still kept. */
  int start() {
    return Math.max(first, end - CAPACITY + MARGIN);
  }

  /** One past the newest frame. */
  int end() {
    return end;
  }

  boolean has(int index) {
    return index >= start() && index < end;
  }

  /** Whether this frame will never come. */
  boolean endsBefore(int index) {
    return complete && index >= end;
  }

  T get(int index) {
    return slots.get(index % CAPACITY);
  }
}
