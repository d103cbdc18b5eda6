"""Draws a snapshot with OpenGL 3.3. It knows meshes, colours and shapes, and never a model.

    renderer → occlusion and shadows → cast and solids → ribbons, shells and sprites → backdrop → hud

Importing creates no GPU state.
"""
