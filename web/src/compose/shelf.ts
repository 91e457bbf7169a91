/** The files that were dropped, kept in the browser so that a draft can read its file anew after a reload. */
const MOST_KEPT = 8;
const STORE = "files";

const inMemory = new Map<string, Blob>();

const done = <T>(request: IDBRequest<T>): Promise<T> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function open(): Promise<IDBObjectStore> {
  const request = indexedDB.open("kerato");
  request.onupgradeneeded = () => request.result.createObjectStore(STORE);
  return (await done(request)).transaction(STORE, "readwrite").objectStore(STORE);
}

async function store(key: string, file: Blob): Promise<void> {
  const files = await open();
  files.put(file, key);
  for (const old of (await done(files.getAllKeys())).slice(0, -MOST_KEPT)) files.delete(old);
}

/** Returns its key. A browser that stores nothing keeps it until the reload. */
export function shelve(file: Blob): string {
  const key = `${Date.now()}-${inMemory.size}`;
  inMemory.set(key, file);
  store(key, file).catch(() => undefined);
  return key;
}

export async function shelved(key: string): Promise<Blob | undefined> {
  return (
    inMemory.get(key) ??
    open()
      .then((files) => done<Blob | undefined>(files.get(key)))
      .catch(() => undefined)
  );
}

export const clearShelf = (): Promise<void> =>
  open()
    .then((files) => done(files.clear()))
    .catch(() => undefined);
