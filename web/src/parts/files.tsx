/** Taking files and folders that are dropped or chosen. */
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

type OnFiles = (files: File[]) => void;

const isVisible = ({ name }: { name: string }): boolean => !name.startsWith(".");

/** A file that was dropped within a folder does not know of that. */
const droppedPaths = new WeakMap<File, string>();

/** Each keeps its folder, by which it may be put into a group. */
export function formOf(files: File[]): FormData {
  const form = new FormData();
  for (const file of files)
    form.append("file", file, droppedPaths.get(file) || file.webkitRelativePath || file.name);
  return form;
}

/** A folder's files, and those of the folders within it. */
async function filesIn(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((done, fail) => (entry as FileSystemFileEntry).file(done, fail));
    droppedPaths.set(file, entry.fullPath);
    return [file];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail));
    if (batch.length === 0) return files;
    for (const own of batch.filter(isVisible)) files.push(...(await filesIn(own)));
  }
}

/** The items can be asked only while the event lasts, so all are asked before the first wait. */
async function droppedFiles({ items }: DataTransfer): Promise<File[]> {
  const found = Array.from(items, (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (entry?.isDirectory) return filesIn(entry);
    return file ? [file] : [];
  });
  return (await Promise.all(found)).flat();
}

const holdsFiles = (event: DragEvent): boolean => Boolean(event.dataTransfer?.types.includes("Files"));

/** Or the browser would leave the page, to show the file. */
export function ignoreStrayDrops(): void {
  for (const type of ["dragover", "drop"] as const)
    addEventListener(type, (event) => holdsFiles(event) && event.preventDefault());
}

/** The whole page takes them, so that no drop can miss. Returns whether files are being held over it. */
export function useDrop(onFiles: OnFiles): boolean {
  const [over, setOver] = useState(false);
  const latest = useRef(onFiles);
  latest.current = onFiles;
  useLayoutEffect(() => {
    const TYPES = ["dragover", "dragleave", "drop"] as const;
    const hover = (event: DragEvent): void => {
      if (!event.dataTransfer || !holdsFiles(event)) return;
      setOver(event.type === "dragover");
      if (event.type === "drop")
        void droppedFiles(event.dataTransfer)
          .catch(() => [])
          .then((files) => latest.current(files));
    };
    for (const type of TYPES) addEventListener(type, hover);
    return () => {
      for (const type of TYPES) removeEventListener(type, hover);
    };
  }, []);
  return over;
}

const CHOICES = { file: "choose a file", files: "choose files", folder: "a folder" };

export function FileChooser({ onFiles, of }: { onFiles: OnFiles; of: keyof typeof CHOICES }): JSX.Element {
  const choose = ({ currentTarget: input }: JSX.TargetedEvent<HTMLInputElement>): void => {
    if (input.files?.length)
      onFiles(Array.from(input.files).filter((file) => of !== "folder" || isVisible(file)));
    input.value = ""; // or the same file could not be chosen again
  };
  return (
    <label class="file">
      {CHOICES[of]}
      <input
        type="file"
        multiple={of !== "file"}
        {...(of === "folder" && { webkitdirectory: true })}
        onChange={choose}
      />
    </label>
  );
}
