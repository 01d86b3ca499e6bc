import { Component, type ReactNode } from 'react';
import { toTqlError } from '../../store/operations/failure.ts';
import { hanging, toned } from '../text/line.ts';
import { Frame } from './frame.tsx';

/** Shows a screen that cannot be drawn, as when its trace was moved meanwhile, as a message. */
export class Boundary extends Component<{ width: number; children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError(error: unknown): { error: unknown } {
    return { error };
  }

  override render(): ReactNode {
    if (this.state.error === undefined) return this.props.children;
    const { message, hint } = toTqlError(this.state.error);
    const body = [
      [],
      ...hanging([toned('bad', ' error: ')], [message], this.props.width),
      ...hanging([' hint: '], [hint], this.props.width),
    ];
    return <Frame title="tqlstore" body={body} bindings={[]} />;
  }
}
