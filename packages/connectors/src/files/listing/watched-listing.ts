import { existsSync, type FSWatcher, watch } from "node:fs";
import { basename, dirname } from "node:path";
import { type Clock, Mutex, messageOf, nextTurn } from "@millrace/plan";
import { isMissing } from "../open-file.ts";
import { Listing } from "./listing.ts";
import type { Selection } from "./selection.ts";

/** Hears of a file that came, changed or went; without a key, that a survey would find something to say. */
export type Subscriber = (key?: string) => void;

const LEAST_RESCAN_MS = 10_000;
/** Looking at a file takes some 10 µs, so rescans take about 0.2% of a core, however many files the process watches. */
const RESCAN_MS_PER_FILE = 5;

/** Those in use, by clock and selection: flows that read the same files share one. */
const shared = new WeakMap<Clock, Map<string, WatchedListing>>();

/** Rescans that fall due together take turns, so that they never hold up the thread for long. */
const rescans = new Mutex();

/** A listing kept current by file notifications, and by a slow rescan for those that never come. */
export class WatchedListing {
  readonly listing: Listing;
  /** Why notifications aren't to be had, if they aren't. */
  deafness: string | undefined;
  readonly #root: string;
  readonly #clock: Clock;
  readonly #rescanMs: number | undefined;
  readonly #peers: Map<string, WatchedListing>;
  readonly #name: string;
  readonly #subscribers = new Set<Subscriber>();
  readonly #watchers = new Map<string, FSWatcher>();
  readonly #stale = new Set<string>([""]);
  readonly #mutex = new Mutex();
  /** Watches the nearest folder above the root, for the root to come, go or be replaced. */
  #anchor: FSWatcher | undefined;
  #cancelRescan: (() => void) | undefined;
  #scheduled = false;
  #closed = false;

  static of(selection: Selection, clock: Clock, rescanMs: number | undefined): WatchedListing {
    const peers = shared.get(clock) ?? new Map<string, WatchedListing>();
    const name = JSON.stringify([selection, rescanMs]);
    const found = peers.get(name) ?? new WatchedListing(selection, clock, rescanMs, peers, name);
    shared.set(clock, peers.set(name, found));
    return found;
  }

  private constructor(
    selection: Selection,
    clock: Clock,
    rescanMs: number | undefined,
    peers: Map<string, WatchedListing>,
    name: string,
  ) {
    this.#root = selection.root;
    this.#clock = clock;
    this.#rescanMs = rescanMs;
    this.#peers = peers;
    this.#name = name;
    this.listing = new Listing(selection, {
      file: (key) => this.#tell(key),
      entered: (key, path) => this.#enter(key, path),
      left: (key) => {
        this.#watchers.get(key)?.close();
        this.#watchers.delete(key);
      },
    });
    this.#refreshSoon("");
    this.#planRescan(clock.now());
  }

  /** It stops when its last subscriber leaves. */
  subscribe(subscriber: Subscriber): () => void {
    this.#subscribers.add(subscriber);
    return () => {
      if (!this.#subscribers.delete(subscriber) || this.#subscribers.size > 0) return;
      this.#closed = true;
      this.#peers.delete(this.#name);
      this.#cancelRescan?.();
      for (const watcher of [this.#anchor, ...this.#watchers.values()]) watcher?.close();
    };
  }

  /** Looks at what notifications have named, or at everything. */
  catchUp(everything: boolean): Promise<void> {
    if (everything) this.#stale.add("");
    return this.#mutex.run(async () => {
      const keys = this.#stale.has("") ? [""] : [...this.#stale];
      this.#stale.clear();
      try {
        if (keys[0] === "") this.#placeAnchor();
        for (const key of keys) if (!this.#closed) await this.listing.refresh(key);
      } catch (error) {
        this.#stale.add("");
        throw error;
      }
    });
  }

  #tell(key?: string): void {
    for (const subscriber of this.#subscribers) subscriber(key);
  }

  #refreshSoon(key: string): void {
    this.#stale.add(key);
    if (this.#scheduled) return;
    this.#scheduled = true;
    setImmediate(() => {
      this.#scheduled = false;
      // The survey that this asks for meets the same fault, and reports it.
      this.catchUp(false).catch(() => this.#tell());
    });
  }

  /** The wait grows with the files, which the first scan has yet to count: so it is worked out again when it ends. */
  #planRescan(last: number): void {
    const due = (): number => {
      const files = [...this.#peers.values()].reduce((sum, peer) => sum + peer.listing.files.size, 0);
      return last + Math.max(this.#rescanMs ?? Math.max(LEAST_RESCAN_MS, files * RESCAN_MS_PER_FILE), 100);
    };
    this.#cancelRescan = this.#clock.at(due(), () => {
      const now = this.#clock.now();
      if (now >= due()) rescans.run(() => nextTurn().then(() => this.catchUp(true))).catch(() => this.#tell());
      this.#planRescan(now >= due() ? now : last);
    });
  }

  #enter(key: string, path: string): void {
    const { selector } = this.listing;
    const watcher = this.#watch(path, (name) => {
      const child = name === null ? key : key === "" ? name : `${key}/${name}`;
      if (selector.takesFile(child) || selector.entersFolder(child)) this.#refreshSoon(child);
    });
    if (watcher) this.#watchers.set(key, watcher);
  }

  #placeAnchor(): void {
    let below = this.#root;
    while (dirname(below) !== below && !existsSync(dirname(below))) below = dirname(below);
    const earlier = this.#anchor;
    const names = [null, basename(below), basename(dirname(below))];
    this.#anchor = this.#watch(dirname(below), (name) => {
      if (names.includes(name)) this.#refreshSoon("");
    });
    earlier?.close();
  }

  #watch(path: string, onName: (name: string | null) => void): FSWatcher | undefined {
    if (this.#closed) return undefined;
    try {
      return watch(path, (_event, name) => onName(name)).on("error", () => this.#refreshSoon(""));
    } catch (error) {
      if (!isMissing(error)) this.deafness = messageOf(error);
      return undefined;
    }
  }
}
