import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

interface Props {
  url: string;
  alt: string;
  /** Called once the picture at `url` is on screen. */
  onShown?: () => void;
}

/** Loads one picture at a time, and skips those that were asked for meanwhile: scrubbing must not pile up work. */
export function Picture({ url, alt, onShown }: Props): JSX.Element {
  const [loading, setLoading] = useState(url);
  const [settled, setSettled] = useState({ url: "", ok: true });
  useEffect(() => {
    if (settled.url !== loading) return;
    if (loading !== url) setLoading(url);
    else onShown?.();
  }, [url, loading, settled, onShown]);
  return (
    <div class="picture">
      <img
        src={loading}
        alt={alt}
        hidden={!settled.ok}
        onLoad={() => setSettled({ url: loading, ok: true })}
        onError={() => setSettled({ url: loading, ok: false })}
      />
      {!settled.ok && <p role="alert">The picture could not be drawn.</p>}
    </div>
  );
}
