import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Pair } from "../core/types";

/** The width and height of the element that gets the ref. */
export function useSize(): [RefObject<HTMLDivElement>, Pair] {
  const element = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState<Pair>([0, 0]);
  useLayoutEffect(() => {
    const own = element.current as HTMLDivElement;
    const measure = (): void => setSize([own.clientWidth, own.clientHeight]);
    const observer = new ResizeObserver(measure);
    observer.observe(own);
    measure();
    return () => observer.disconnect();
  }, []);
  return [element, size];
}
